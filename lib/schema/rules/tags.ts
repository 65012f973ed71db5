import type { Tag } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { suggestOrList } from '../suggest.js';
import { TAGS, type TagInfo } from '../vocabulary.js';

const isNumber = (text: string): boolean => /^[\d-]/.test(text);

const stringIn = (value: Tag['value']): string | undefined =>
  value && 'value' in value ? `${value.value}` : undefined;

function checkValue({ name, value }: Tag, takes: TagInfo['takes'], report: Report): void {
  if (takes === undefined) {
    if (value)
      report.toleratedError(value, `[${name.text}] takes no value. Remove "=${value.text}".`);
  } else if (takes === 'name') {
    if (!value || isNumber(value.text))
      report.error(name, `[${name.text}] needs a name: [${name.text}=Name].`);
  } else if (takes === 'question') {
    if (!stringIn(value)?.trim())
      report.error(value ?? name, `[${name.text}] needs a question: [${name.text}="Go ahead?"].`);
  } else if (!value || !Number.isSafeInteger(Number(value.text)) || Number(value.text) < 1) {
    report.error(value ?? name, `[${name.text}] needs a whole number above 0: [${name.text}=10].`);
  }
}

/** Checks each tag alone. Gives false if one is unknown, since its meaning is then missing. */
export function checkTags(tags: Tag[], place: 'interface' | 'member', report: Report): boolean {
  let allKnown = true;
  const seen = new Map<string, Tag>();
  for (const tag of tags) {
    const { text } = tag.name;
    const info = TAGS.get(text);
    const first = seen.get(text);
    seen.set(text, first ?? tag);
    if (!info) {
      allKnown = false;
      const choices = [...TAGS]
        .filter(([, { on }]) => on === place || on === 'both')
        .map(([key]) => key);
      report.error(tag.name, `Unknown tag "${text}".${suggestOrList(text, choices)}`);
    } else if (info.on !== place && info.on !== 'both') {
      const where = info.on === 'member' ? 'a member of an interface' : 'an interface';
      report.error(tag.name, `[${text}] belongs on ${where}.`);
    } else if (first && info.takes !== 'name') {
      const related = { message: 'The first is here.', span: first.name };
      report[info.takes ? 'error' : 'warn'](
        tag.name,
        `Duplicate tag [${text}]. Remove one.`,
        related,
      );
    } else {
      checkValue(tag, info.takes, report);
    }
  }
  return allKnown;
}

export function findTag(tags: Tag[], name: string): Tag | undefined {
  return tags.find((tag) => tag.name.text === name);
}

export const stringTag = (tags: Tag[], name: string): string | undefined =>
  stringIn(findTag(tags, name)?.value);

export function numberTag(tags: Tag[], name: string): number | undefined {
  const value = findTag(tags, name)?.value;
  return value && Number(value.text);
}
