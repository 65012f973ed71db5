// What a file's name alone tells.
import type { ResourceRule } from '../model.js';
import { anyOf } from '../suggest.js';

const MAX_NAME_BYTES = 255;
/** Windows opens the device whatever extension follows, and takes ¹, ² and ³ for digits. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** What was expected of a name that Windows would refuse, or take for another. */
export function whyOddOnWindows(name: string): string | undefined {
  if (/[<>:"|?*]/.test(name)) return 'a name without any of < > : " | ? *';
  if (/\p{Cc}/u.test(name)) return 'a name without control characters';
  if (/[. ]$/.test(name)) return 'a name that does not end in a dot or a space';
  return DEVICE.test(name) ? 'a name that is not that of a Windows device' : undefined;
}

function bytesOf(character: string): number {
  const point = character.codePointAt(0)!;
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

const isTooLong = (name: string): boolean =>
  name.length > MAX_NAME_BYTES ||
  [...name].reduce((sum, each) => sum + bytesOf(each), 0) > MAX_NAME_BYTES;

export const isOneName = (name: string): boolean => !/[/\\\0]|^\.\.?$/.test(name);

/** Only ASCII letters fold to ASCII, or the Kelvin sign would pass for a "k". */
export const foldExtension = (text: string): string =>
  text.replace(/[^\u212a\u0130]+/g, (run) => run.toLowerCase());

/** A name such as ".md" has no extension, for Node and for a shell. */
export function hasExtension(name: string, { extensions }: ResourceRule): boolean {
  return extensions?.some((each) => foldExtension(name.slice(1)).endsWith(`.${each}`)) ?? true;
}

/** Completes "expected a name". */
export const endingOf = ({ extensions }: ResourceRule): string =>
  extensions ? ` that ends in ${anyOf(extensions.map((each) => `.${each}`))}` : '';

/** What was expected of a `filename`, if this is none. */
export function whyNoFilename(name: string, rule: ResourceRule): string | undefined {
  if (name === '' || isTooLong(name)) return `a name of 1 to ${MAX_NAME_BYTES} bytes`;
  if (!isOneName(name)) return 'one name, with no folder';
  // A direction override makes "a\u202edm.exe" read as "aexe.md".
  if (/[\p{Cs}\u202a-\u202e\u2066-\u2069]/u.test(name)) return 'a name without control characters';
  return (
    whyOddOnWindows(name) ?? (hasExtension(name, rule) ? undefined : `a name${endingOf(rule)}`)
  );
}
