import { originOf } from '../../access/facts.js';
import { OutOfScope } from '../../access/scopes/disk.js';
import type { ResourceRule } from '../../schema/model.js';
import {
  endingOf,
  hasExtension,
  isOneName,
  whyNoFilename,
} from '../../schema/resources/file-names.js';
import { readUrl } from '../../schema/resources/urls.js';
import type { Judge } from '../../values/codecs/codec.js';
import { Fault } from '../../values/faults.js';
import { isCount } from '../../wire/objects.js';
import {
  asGiven,
  keyOf,
  TooManyLooks,
  type Findings,
  type LookUp,
  type Question,
} from './lookups.js';

/** A path from Electron is Windows' if it does not start with a slash. */
const lastNameOf = (path: string): string =>
  path.slice(path.lastIndexOf(path.startsWith('/') || !path.includes('\\') ? '/' : '\\') + 1);

/** The page gets the same words for every refusal of one rule, whatever is on the disk. */
function expectedBy(rule: ResourceRule): string {
  if (rule.type === 'url') return 'a URL at an origin that the app has granted';
  if (rule.type === 'path') return `a path that the app has granted${endingOf(rule)}`;
  return `a file that the user has chosen${endingOf(rule)}`;
}

/** Judges the paths, URLs, names and files of one message. */
export class Review {
  /** Set once one is refused. `detail` is what the page is not told. */
  refusal: { detail?: string; isTooFast?: true } | undefined;
  /** The text that main holds beyond what was sent. */
  addedBytes = 0;
  readonly findings: Findings = new Map();
  readonly #questions: Question[] = [];

  constructor(private readonly lookUp: LookUp) {}

  readonly judge: Judge = (rule, sent) => {
    try {
      if (rule.type === 'file') return this.#file(rule, sent as [string, string, number, unknown]);
      if (rule.type === 'path') return this.#path(rule, sent as string);
      if (rule.type === 'url') return this.#url(rule, sent as string);
      const expected = whyNoFilename(sent as string, rule);
      if (expected) throw new Fault(expected);
      return sent;
    } catch (error) {
      this.#note(error);
      throw error instanceof Fault ? error : new Fault(expectedBy(rule));
    }
  };

  /** For a call that has waited: whether grants and links still give what they gave. */
  stillHolds(): boolean {
    try {
      for (const question of this.#questions)
        if (this.lookUp(question) !== this.findings.get(keyOf(question)))
          throw new OutOfScope('it leads elsewhere now');
      return true;
    } catch (error) {
      this.#note(error);
      return false;
    }
  }

  #note(error: unknown): void {
    if (error instanceof OutOfScope) this.refusal = { detail: error.reason };
    else if (error instanceof TooManyLooks) this.refusal = { isTooFast: true };
    else if (error instanceof Fault) this.refusal = {};
    else throw error;
  }

  #find(question: Question): string {
    const key = keyOf(question);
    if (!this.findings.has(key)) {
      const found = this.lookUp(question);
      this.findings.set(key, found);
      this.#questions.push(question);
      this.addedBytes += 2 * (key.length + found.length);
    }
    return this.findings.get(key)!;
  }

  #path(rule: ResourceRule, sent: string): string {
    const real = this.#find(['path', sent, rule.within!]);
    if (hasExtension(lastNameOf(real), rule)) return real;
    throw new OutOfScope('the name that it resolves to has another extension');
  }

  #url(rule: ResourceRule, sent: string): string {
    const url = readUrl(sent, rule);
    if (typeof url === 'string') throw new Fault(url);
    if (rule.within !== undefined)
      this.#find(['origin', `${originOf(url)}`.toLowerCase(), rule.within]);
    const { href } = url;
    this.addedBytes += href.length;
    return href;
  }

  #file(
    rule: ResourceRule,
    [claimed, type, size, ticket]: [string, string, number, unknown],
  ): object {
    const isTicket =
      this.lookUp === asGiven ? typeof ticket === 'string' : typeof ticket === 'number';
    if (!isCount(size) || (ticket !== null && !isTicket)) throw new Fault('File');
    const path = ticket === null ? null : this.#find(['ticket', ticket]);
    const name = path === null ? claimed : lastNameOf(path);
    if (path === null && rule.extensions)
      throw new OutOfScope('a script has made it, so it has no path');
    if (!isOneName(name)) throw new Fault('a file whose name has no folder');
    if (!hasExtension(name, rule)) throw new OutOfScope('its name has another extension');
    if (rule.extensions && !hasExtension(lastNameOf(this.#find(['target', path!])), rule))
      throw new OutOfScope('the name that it resolves to has another extension');
    return { name, type, size, path };
  }
}
