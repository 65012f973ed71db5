import { useState, type DragEvent, type ReactNode } from 'react';
import type { Note } from '../../../schemas/NotesApp.eipc.js';
import { Notes, useNoteStore } from './ipc.js';
import { NoteExtras } from './note-extras.js';

export type Draft = Pick<Note, 'title' | 'body'>;

interface Props {
  id: string;
  draft: Draft | undefined;
  onDraft(draft: Draft | undefined): void;
}

export function NoteEditor({ id, draft, onDraft }: Props): ReactNode {
  const store = useNoteStore(id);
  const [problem, setProblem] = useState<string>();
  if (store.state === 'loading') return <main />;
  if (store.state === 'error') return <p role="alert">{store.error.message}</p>;

  const note = store.result;
  const { title, body } = draft ?? note;

  /** The form checks nothing: the schema does. */
  const report = (call: Promise<unknown>): void =>
    void call.then(
      () => setProblem(undefined),
      (error: Error) => setProblem(error.message),
    );

  const save = (): void => report(Notes.save(id, title, body).then(() => onDraft(undefined)));

  function attach(event: DragEvent): void {
    const { files } = event.dataTransfer;
    if (files.length === 0) return;
    event.preventDefault();
    report(Promise.all([...files].map((file) => Notes.attach(id, file))));
  }

  function star(isStarred: boolean): void {
    // It shows before main has answered, and is taken back if main refuses.
    Notes.note(id)
      .optimistic((shown) => ({ ...shown, isStarred }), Notes.star(id, isStarred))
      .catch((error: Error) => setProblem(error.message));
  }

  return (
    <main onDragOver={(event) => event.preventDefault()} onDrop={attach}>
      <input
        aria-label="Title"
        value={title}
        onChange={({ target }) => onDraft({ title: target.value, body })}
      />
      <textarea
        aria-label="Body"
        value={body}
        onChange={({ target }) => onDraft({ title, body: target.value })}
      />
      <NoteExtras
        body={body}
        attachments={note.attachments}
        onOpen={(link) => report(Notes.open(link))}
      />
      {problem && <p role="alert">{problem}</p>}
      <div className="actions">
        <span>
          {draft
            ? 'Unsaved changes'
            : `Edited at ${note.editedAt.toLocaleTimeString([], { timeStyle: 'short' })}`}
        </span>
        <label>
          <input
            type="checkbox"
            checked={note.isStarred}
            onChange={({ target }) => star(target.checked)}
          />{' '}
          Starred
        </label>
        <button onClick={() => Notes.remove(id)}>Delete</button>
        <button className="primary" disabled={!draft} onClick={save}>
          Save
        </button>
      </div>
    </main>
  );
}
