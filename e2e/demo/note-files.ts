// Each note is one JSON file. These functions trust their paths, since the schema has checked them.
import fs from 'node:fs';
import path from 'node:path';
import { EipcError } from 'eipc/main';
import type { Note } from '../../schemas/NotesApp.eipc.js';

export type Text = Pick<Note, 'title' | 'body'>;

export function readNote(file: string): Note {
  if (!fs.existsSync(file))
    throw new EipcError('NO_SUCH_NOTE', 'This note was deleted in another window.');
  const saved = JSON.parse(fs.readFileSync(file, 'utf8')) as Note;
  return { ...saved, id: path.basename(file), editedAt: new Date(saved.editedAt) };
}

export function writeNote(file: string, note: Note): void {
  fs.writeFileSync(file, JSON.stringify({ ...note, id: undefined }, null, 2));
}

const noteNames = (folder: string): string[] =>
  fs.readdirSync(folder).filter((name) => /^\d+\.json$/.test(name));

/** Newest first. */
export const readNotes = (folder: string): Note[] =>
  noteNames(folder)
    .sort((a, b) => parseInt(b) - parseInt(a))
    .map((name) => readNote(path.join(folder, name)));

export function createNote(folder: string, text: Text): Note {
  const id = `${Math.max(0, ...noteNames(folder).map((name) => parseInt(name))) + 1}.json`;
  const note = { ...text, id, isStarred: false, attachments: [], editedAt: new Date() };
  writeNote(path.join(folder, id), note);
  return note;
}

export const attachmentsOf = (file: string): string => `${file}.attachments`;
