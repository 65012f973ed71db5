// What a value's text cannot tell. Only main knows it, and sends what it found along to a process.
import { OutOfScope } from '../../access/scopes/disk.js';
import type { Connection } from '../pages/connection.js';
import type { Settings } from '../modules/options.js';
import { pathFor } from './tickets.js';

export type Question =
  | [kind: 'path' | 'origin', sent: string, scope: string]
  | [kind: 'ticket', sent: unknown]
  | [kind: 'target', path: string];

/** Gives the resolved path, the origin, the file's path or what that leads to. Throws `OutOfScope` or `TooManyLooks`. */
export type LookUp = (question: Question) => string;

/** By `keyOf` each question. */
export type Findings = Map<string, string>;

export class TooManyLooks {}

export const keyOf = (question: Question): string => JSON.stringify(question);

export function inMain(page: Connection, settings: Settings): LookUp {
  const { scopes, sender } = page.where;
  const onLook = (): void => {
    if (!page.account.takeToken(settings, settings.limits.maxDiskLooks)) throw new TooManyLooks();
  };
  return ([kind, sent, scope]) => {
    if (kind === 'path') return scopes!.locate(scope, sent, sender!, onLook);
    if (kind === 'origin') return (scopes!.checkOrigin(scope, sent, sender!), sent);
    if (kind === 'target') return scopes!.fileAt(sent, onLook);
    const path = pathFor(page, sent as number);
    if (path === undefined) throw new OutOfScope("its path did not come from the page's preload");
    return path;
  };
}

/** In a utility process, for a page's call. */
export const foundByMain =
  (findings: Findings | undefined): LookUp =>
  (question) => {
    const found = findings?.get(keyOf(question));
    if (found === undefined) throw new OutOfScope('main has not judged it');
    return found;
  };

/** In a utility process, for main's own call. Scopes hold pages back, not main. */
export const asGiven: LookUp = ([, sent]) => sent as string;
