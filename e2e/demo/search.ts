// The entry of a utility process, so that a long search keeps neither main nor a window waiting.
import { setTimeout as pause } from 'node:timers/promises';
import { serve } from 'eipc/utility';

/** Stands for heavy work, so that a search can be seen to stream and be cancelled. */
const DELAY_MS = 120;

const { Search } = await serve('NotesApp');

Search.setImplementation({
  async *find(query, notes, { signal }) {
    for (const { id, title, body } of notes) {
      await pause(DELAY_MS, undefined, { signal });
      const line = [...body.split('\n'), title].find((text) =>
        text.toLowerCase().includes(query.toLowerCase()),
      );
      if (line !== undefined) yield { id, title, line };
    }
  },
});
