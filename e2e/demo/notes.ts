// The app's logic. It imports no Electron, so its tests run under eipc/testing.
import fs from 'node:fs';
import path from 'node:path';
import { grant, registerSchema } from 'eipc/main';
import type { Note } from '../../schemas/NotesApp.eipc.js';
import {
  attachmentsOf,
  createNote,
  readNote,
  readNotes,
  writeNote,
  type Text,
} from './note-files.js';

export const { Notes, Search, Editor } = registerSchema('notes.eipc');

Search.runIn('search.js');

interface Options {
  folder: string;
  /** For a folder that does not exist yet. */
  samples: Text[];
  openExternal(link: string): Promise<void>;
}

/** Gives the function that takes the folder away from the pages again. */
export function serveNotes({ folder, samples, openExternal }: Options): () => void {
  const isNew = fs.mkdirSync(folder, { recursive: true }) !== undefined;
  if (isNew) for (const text of samples.toReversed()) createNote(folder, text);

  function editNote(file: string, fields: Partial<Note>): void {
    const note = { ...readNote(file), ...fields };
    // The store goes first, since it refuses what does not fit the schema.
    dispatcher.editNotesStore((notes) => {
      Object.assign(notes.find(({ id }) => id === note.id) ?? {}, fields);
    });
    writeNote(file, note);
  }

  const dispatcher = Notes.setImplementation({
    getInitialNotesState: () => readNotes(folder),

    create() {
      const note = createNote(folder, { title: 'Untitled', body: '' });
      dispatcher.editNotesStore((notes) => notes.unshift(note));
      return note.id;
    },

    save(file, title, body) {
      editNote(file, { title, body, editedAt: new Date() });
      dispatcher.dispatchSaved(title);
    },

    star: (file, isStarred) => editNote(file, { isStarred }),

    remove(file) {
      fs.rmSync(file, { force: true });
      fs.rmSync(attachmentsOf(file), { force: true, recursive: true });
      dispatcher.updateNotesStore(readNotes(folder));
    },

    attach(file, dropped) {
      const attachments = [...new Set([...readNote(file).attachments, dropped.name])];
      // With `extensions`, a file always has a path.
      fs.cpSync(dropped.path!, path.join(attachmentsOf(file), dropped.name));
      editNote(file, { attachments });
    },

    open: (link) => openExternal(link),
  });
  dispatcher.updateNotesStore(readNotes(folder));
  return grant('notes', folder);
}
