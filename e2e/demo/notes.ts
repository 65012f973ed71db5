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

  /** The files of the notes that some window shows. Main keeps no others. */
  const shown = new Set<string>();
  const showHeadings = (): void => dispatcher.updateHeadingsStore(readNotes(folder));

  function editNote(file: string, fields: Partial<Note>): void {
    writeNote(file, { ...readNote(file), ...fields });
    if (shown.has(file)) dispatcher.editNoteStore(file, (note) => Object.assign(note, fields));
  }

  const dispatcher = Notes.setImplementation({
    getInitialHeadingsState: () => readNotes(folder),
    getInitialNoteState: (file) => readNote(file),

    watchNote(file, { signal }) {
      dispatcher.updateNoteStore(file, readNote(file));
      shown.add(file);
      signal.addEventListener('abort', () => {
        shown.delete(file);
        dispatcher.dropNoteStore(file);
      });
    },

    create() {
      const { id } = createNote(folder, { title: 'Untitled', body: '' });
      showHeadings();
      return id;
    },

    save(file, title, body) {
      editNote(file, { title, body, editedAt: new Date() });
      showHeadings();
      dispatcher.dispatchSaved(title);
    },

    star: (file, isStarred) => editNote(file, { isStarred }),

    remove(file) {
      fs.rmSync(file, { force: true });
      fs.rmSync(attachmentsOf(file), { force: true, recursive: true });
      showHeadings();
      dispatcher.dropNoteStore(file);
    },

    attach(file, dropped) {
      const attachments = [...new Set([...readNote(file).attachments, dropped.name])];
      // With `extensions`, a file always has a path.
      fs.cpSync(dropped.path!, path.join(attachmentsOf(file), dropped.name));
      editNote(file, { attachments });
    },

    open: (link) => openExternal(link),
  });
  return grant('notes', folder);
}
