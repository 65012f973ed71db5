import { useState, type ReactNode } from 'react';
import type { Heading } from '../../../schemas/NotesApp.eipc.js';
import { useSearch } from './use-search.js';

interface Props {
  notes: Heading[];
  selectedId: string | undefined;
  onSelect(id: string): void;
  onCreate(): void;
}

export function Sidebar({ notes, selectedId, onSelect, onCreate }: Props): ReactNode {
  const [query, setQuery] = useState('');
  const { matches, status, cancel } = useSearch(query, notes);
  const rows: (Heading & { line?: string })[] = query ? matches : notes;
  return (
    <nav>
      <header>
        <h1>Notes</h1>
        <button onClick={onCreate}>New</button>
      </header>
      <input
        type="search"
        aria-label="Search"
        placeholder="Search"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      <ul>
        {rows.map(({ id, title, line }) => (
          <li key={id}>
            <button aria-current={id === selectedId} onClick={() => onSelect(id)}>
              <strong>{title}</strong>
              {line && <span>{line}</span>}
            </button>
          </li>
        ))}
      </ul>
      {query && (
        <p className="search-status">
          <span>{status}</span>
          {cancel && <button onClick={cancel}>Stop</button>}
        </p>
      )}
    </nav>
  );
}
