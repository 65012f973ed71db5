// The app's logic. It imports no Electron, so its tests run under eipc/testing.
import { setTimeout as pause } from 'node:timers/promises';
import { EipcError, registerSchema } from 'eipc/main';
import type { Note } from '../../schemas/NotesApp.eipc.js';

/** Stands for slow storage, so that a search can be seen to stream and be cancelled. */
const SEARCH_DELAY_MS = 120;

export const { Notes, Editor } = registerSchema('notes.eipc');

export function serveNotes(initial: Pick<Note, 'title' | 'body'>[]): void {
  let lastId = 0;
  let notes: Note[] = initial.map((note) => ({ ...note, id: ++lastId, editedAt: new Date() }));

  function publish(next: Note[]): void {
    notes = next;
    dispatcher.updateNotesStore(notes);
  }

  const dispatcher = Notes.setImplementation({
    getInitialNotesState: () => notes,

    create() {
      const id = ++lastId;
      publish([{ id, title: 'Untitled', body: '', editedAt: new Date() }, ...notes]);
      return id;
    },

    save(id, title, body) {
      if (!notes.some((note) => note.id === id))
        throw new EipcError('NO_SUCH_NOTE', 'This note was deleted in another window.');
      publish(
        notes.map((note) => (note.id === id ? { id, title, body, editedAt: new Date() } : note)),
      );
      dispatcher.dispatchSaved(title);
    },

    remove: (id) => publish(notes.filter((note) => note.id !== id)),

    async *search(query, { signal }) {
      for (const { id, title, body } of notes) {
        await pause(SEARCH_DELAY_MS, undefined, { signal });
        const line = [...body.split('\n'), title].find((text) =>
          text.toLowerCase().includes(query.toLowerCase()),
        );
        if (line !== undefined) yield { id, title, line };
      }
    },
  });
}
