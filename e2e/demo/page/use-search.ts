import { withOptions, type EipcError } from 'eipc/renderer';
import { useEffect, useState } from 'react';
import type { Heading, Match } from '../../../schemas/NotesApp.eipc.js';
import { Search } from './ipc.js';

interface Progress {
  matches: Match[];
  status: string;
  /** Present while the search runs. */
  cancel?: () => void;
}

/** Shows matches as they are found. A new search cancels the last one, in its process too. */
export function useSearch(query: string, notes: Heading[]): Progress {
  const [search, setSearch] = useState<Progress>({ matches: [], status: '' });
  useEffect(() => {
    if (!query) return;
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    let matches: Match[] = [];
    let isCurrent = true;
    const show = (status: string, stop?: () => void): void => {
      if (isCurrent) setSearch({ matches, status, cancel: stop });
    };
    const run = async (): Promise<void> => {
      show('Searching…', cancel);
      for await (const match of withOptions(Search, { signal: controller.signal }).find(
        query,
        notes.map(({ id }) => id),
      )) {
        matches = [...matches, match];
        show('Searching…', cancel);
      }
      show(`${matches.length} found`);
    };
    run().catch((error: EipcError) => show(error.code === 'CANCELLED' ? 'Stopped' : error.message));
    return () => {
      isCurrent = false;
      cancel();
    };
  }, [query, notes]);
  return search;
}
