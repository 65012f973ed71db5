// The app's logic. It imports no Electron, so its tests run under eipc/testing.
import { setTimeout as pause } from 'node:timers/promises';
import { EipcError, registerSchema } from 'eipc/main';
import type { Note } from '../../schemas/NotesApp.eipc.js';

/** Stands for slow storage, so that a search can be seen to stream and be cancelled. */
const SEARCH_DELAY_MS = 120;

export const { Notes, Editor } = registerSchema('notes.eipc');

type Text = Pick<Note, 'title' | 'body'>;

export function serveNotes(initial: Text[]): void {
  let lastId = 0;
  const newNote = (text: Text): Note => ({
    ...text,
    id: ++lastId,
    isStarred: false,
    editedAt: new Date(),
  });
  const notes = initial.map(newNote);

  /** Main searches its own list, so a change is made to that too, once the store has taken it. */
  function edit(change: (list: Note[]) => void): void {
    dispatcher.editNotesStore(change);
    change(notes);
  }

  function editNote(id: number, fields: Partial<Note>): void {
    const index = notes.findIndex((note) => note.id === id);
    if (index < 0) throw new EipcError('NO_SUCH_NOTE', 'This note was deleted in another window.');
    edit((list) => Object.assign(list[index]!, fields));
  }

  const dispatcher = Notes.setImplementation({
    getInitialNotesState: () => notes,

    create() {
      const note = newNote({ title: 'Untitled', body: '' });
      edit((list) => list.unshift(note));
      return note.id;
    },

    save(id, title, body) {
      editNote(id, { title, body, editedAt: new Date() });
      dispatcher.dispatchSaved(title);
    },

    star: (id, isStarred) => editNote(id, { isStarred }),

    remove(id) {
      const index = notes.findIndex((note) => note.id === id);
      if (index >= 0) edit((list) => list.splice(index, 1));
    },

    async *search(query, { signal }) {
      for (const { id, title, body } of [...notes]) {
        await pause(SEARCH_DELAY_MS, undefined, { signal });
        const line = [...body.split('\n'), title].find((text) =>
          text.toLowerCase().includes(query.toLowerCase()),
        );
        if (line !== undefined) yield { id, title, line };
      }
    },
  });
  dispatcher.updateNotesStore(notes);
}
