// Sorts members into interfaces, by the prefix of their channels or else by their file, and names both.
import { derived } from '../../../lib/wire/manifest.js';
import type { Member } from '../members/describer.js';
import { camelCase, Names, pascalCase, wordsOf } from '../names.js';

export interface Group {
  name: string;
  members: (Member & { name: string })[];
}

const SEPARATOR = /[:/.]+/;
const LEFT_OVER = ['general'];
/** They say nothing of what a file is about. */
const VAGUE = new Set(
  'index main ipc handler handlers listener listeners preload renderer src app lib electron backend js ts common features core manager service controller'.split(
    ' ',
  ),
);
const VERBS = new Set(
  'get set is has can on open close show hide add remove delete update toggle request create save load check clear reset start stop send select new do change ask reload logout'.split(
    ' ',
  ),
);
/** A page's interface has these already, or would be taken for a promise. */
const RESERVED = ['then', 'withOptions', ...Object.getOwnPropertyNames(Object.prototype)];
const FILLERS = new Set('all and for from the this with info changed updated'.split(' '));
const MIN_SHARING_A_WORD = 4;
const MIN_SHARING_A_NOUN = 3;
const MAX_LEFT_OVER = 20;

function countBy<Item>(items: Item[], keyOf: (item: Item) => string): (item: Item) => number {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return (item) => counts.get(keyOf(item))!;
}

/** Without a prefix that most of a larger app's channels have, such as the app's own name. */
function partsOfNames(members: Member[]): string[][] {
  const all = members.map(({ channel }) => channel.split(SEPARATOR).filter(Boolean));
  const sharing = countBy(all, (parts) => (parts.length > 1 ? parts[0]! : ''));
  const isNamespace = (parts: string[]): boolean =>
    parts.length > 1 && sharing(parts) > Math.max(20, all.length / 2);
  return all.map((parts) => (isNamespace(parts) ? parts.slice(1) : parts));
}

function subjectOfFile(file: string): string[] {
  const steps = file
    .replace(/(\.\w+)+$/, '')
    .split('/')
    .reverse();
  const telling = steps.map((step) => wordsOf(step).filter((word) => !VAGUE.has(word)));
  return telling.find((words) => words.length > 0) ?? LEFT_OVER;
}

interface Placed {
  member: Member;
  subject: string[];
  words: string[];
}

function place(members: Member[]): Placed[] {
  const named = partsOfNames(members).map((parts, at) => {
    const words = parts.flatMap(wordsOf);
    const isSeparated = parts.length > 1;
    const prefix = isSeparated ? wordsOf(parts[0]!) : words.slice(0, words.length > 1 ? 1 : 0);
    return { member: members[at]!, words, prefix, isSeparated };
  });
  const sharing = countBy(named, ({ prefix }) => `${prefix}`);
  const placed = named.map((each): Placed => {
    const { member, words, prefix, isSeparated } = each;
    const isShared = isSeparated || (sharing(each) >= MIN_SHARING_A_WORD && !VERBS.has(prefix[0]!));
    return isShared && prefix.length > 0
      ? { member, subject: prefix, words: words.slice(prefix.length) }
      : { member, subject: subjectOfFile(member.place.file), words };
  });
  const sizeOf = countBy(placed, ({ subject }) => `${subject}`);
  // An interface for one member alone would only scatter the schema.
  return placed.map((each, at) =>
    sizeOf(each) > 1 || named[at]!.isSeparated ? each : { ...each, subject: LEFT_OVER },
  );
}

/** Where one file has most of an app's channels, a noun that several of them share makes a group. */
function splitLeftOver(all: Placed[]): Placed[] {
  const leftOver = all.filter(({ subject }) => subject === LEFT_OVER);
  if (leftOver.length <= MAX_LEFT_OVER) return all;
  const nounsOf = ({ words }: Placed): string[] =>
    words.filter((word) => word.length > 2 && !VERBS.has(word) && !FILLERS.has(word));
  const singular = (word: string): string => word.replace(/(?<!s)s$/, '');
  const sharing = countBy(leftOver.flatMap(nounsOf), singular);
  const moved = new Map(
    leftOver.flatMap((each) => {
      const [noun] = nounsOf(each).sort((a, b) => sharing(b) - sharing(a));
      return noun ? [[each, singular(noun)] as const] : [];
    }),
  );
  const sizeOf = countBy([...moved.values()], (noun) => noun);
  // A stem need not be a word, as with "focus", so the name is one that a channel has.
  const used = new Set(leftOver.flatMap(nounsOf));
  return all.map((each) => {
    const noun = moved.get(each);
    if (!noun || sizeOf(noun) < MIN_SHARING_A_NOUN) return each;
    return { ...each, subject: [used.has(noun) ? noun : `${noun}s`] };
  });
}

/** A channel that is named like a member keeps its spelling, as in `openFAQ`. */
function memberName(words: string[], { channel }: Member, fallback: string): string {
  const name = camelCase(words, fallback);
  return /^[a-z]/.test(channel) && channel.toLowerCase() === name.toLowerCase() ? channel : name;
}

function nameMembers(placed: Placed[]): Group['members'] {
  const names = new Names(RESERVED);
  const isEvent = ({ member }: Placed): number => Number(member.kind === 'event');
  return placed
    .sort((a, b) => isEvent(a) - isEvent(b))
    .map(({ member, words, subject }) => {
      if (member.kind !== 'event') {
        const name = memberName(words, member, 'call');
        const fuller = camelCase(
          [...words, ...(member.kind === 'sync' ? ['sync'] : subject)],
          'call',
        );
        return { ...member, name: names.take([name, fuller]) };
      }
      // A page listens by `onName`.
      const name = memberName(
        words[0] === 'on' && words.length > 1 ? words.slice(1) : words,
        member,
        'event',
      );
      return {
        ...member,
        name: names.take([name, `${name}Event`], (each) => [each, derived.listener(each)]),
      };
    });
}

export function groupMembers(members: Member[], names: Names): Group[] {
  const bySubject = new Map<string, Placed[]>();
  const inOrder = [...members].sort(({ place: a }, { place: b }) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );
  for (const each of splitLeftOver(place(inOrder))) {
    const name = pascalCase(each.subject, 'api');
    bySubject.set(name, [...(bySubject.get(name) ?? []), each]);
  }
  return [...bySubject.keys()].sort().map((subject) => ({
    name: names.take([subject, `${subject}Api`], (name) => [
      name,
      ...['Impl', 'Renderer', 'Dispatcher'].map((end) => `I${name}${end}`),
    ]),
    members: nameMembers(bySubject.get(subject)!),
  }));
}
