// The entry of a utility process, so that a long search keeps neither main nor a window waiting.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { serve } from 'eipc/utility';
import type { Note } from '../../schemas/NotesApp.eipc.js';

/** Stands for heavy work, so that a search can be seen to stream and be cancelled. */
const DELAY_MS = 120;

const { Search } = await serve('NotesApp');

Search.setImplementation({
  async *find(query, files, { signal }) {
    for (const file of files) {
      await pause(DELAY_MS, undefined, { signal });
      if (!fs.existsSync(file)) continue;
      const { title, body } = JSON.parse(fs.readFileSync(file, 'utf8')) as Note;
      const line = [...body.split('\n'), title].find((text) =>
        text.toLowerCase().includes(query.toLowerCase()),
      );
      if (line !== undefined) yield { id: path.basename(file), title, line };
    }
  },
});
