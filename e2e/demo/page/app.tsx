import { useState, type ReactNode } from 'react';
import { CloseQuestion } from './close-question.js';
import { Notes, useHeadingsStore } from './ipc.js';
import { NoteEditor, type Draft } from './note-editor.js';
import { SavedToast } from './saved-toast.js';
import { Sidebar } from './sidebar.js';

export function App(): ReactNode {
  const store = useHeadingsStore();
  const [selectedId, select] = useState<string>();
  const [drafts, setDrafts] = useState<Record<string, Draft | undefined>>({});
  if (store.state === 'loading') return <p className="empty">Loading…</p>;
  if (store.state === 'error') return <p role="alert">{store.error.message}</p>;

  const notes = store.result;
  const note = notes.find(({ id }) => id === selectedId) ?? notes[0];
  return (
    <>
      <Sidebar
        notes={notes}
        selectedId={note?.id}
        onSelect={select}
        onCreate={() => Notes.create().then(select)}
      />
      {note ? (
        <NoteEditor
          key={note.id}
          id={note.id}
          draft={drafts[note.id]}
          onDraft={(draft) => setDrafts((all) => ({ ...all, [note.id]: draft }))}
        />
      ) : (
        <p className="empty">No notes yet.</p>
      )}
      <SavedToast />
      <CloseQuestion isDirty={notes.some(({ id }) => drafts[id])} />
    </>
  );
}
