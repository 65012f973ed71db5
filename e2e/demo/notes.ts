// The app's logic. It imports no Electron, so its tests run under eipc/testing.
import { EipcError, registerSchema } from 'eipc/main';
import type { Note } from '../../schemas/NotesApp.eipc.js';

export const { Notes, Search, Editor } = registerSchema('notes.eipc');

Search.runIn('search.js');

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

  /** Main looks notes up in its own list, so a change is made to that too, once the store has taken it. */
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
  });
  dispatcher.updateNotesStore(notes);
}
