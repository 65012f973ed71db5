import { withOptions, type EipcError } from 'eipc/renderer';
import { useEffect, useState } from 'react';
import type { Match } from '../../../schemas/NotesApp.eipc.js';
import { Notes } from './ipc.js';

interface Search {
  matches: Match[];
  status: string;
  /** Present while the search runs. */
  cancel?: () => void;
}

/** Shows matches as main finds them. A new query cancels the last one, in main too. */
export function useSearch(query: string): Search {
  const [search, setSearch] = useState<Search>({ matches: [], status: '' });
  useEffect(() => {
    if (!query) return;
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    let matches: Match[] = [];
    let isCurrent = true;
    const show = (status: string, stop?: () => void): void => {
      if (isCurrent) setSearch({ matches, status, cancel: stop });
    };
    const run = async (): Promise<void> => {
      show('Searching…', cancel);
      for await (const match of withOptions(Notes, { signal: controller.signal }).search(query)) {
        matches = [...matches, match];
        show('Searching…', cancel);
      }
      show(`${matches.length} found`);
    };
    run().catch((error: EipcError) => show(error.code === 'CANCELLED' ? 'Stopped' : error.message));
    return () => {
      isCurrent = false;
      cancel();
    };
  }, [query]);
  return search;
}
