import type { Name } from '../ast.js';
import type { Report } from '../diagnostics.js';

export function reportDuplicate(what: string, name: Name, first: Name, report: Report): void {
  report.error(name, `Duplicate ${what} "${name.text}". Rename or remove one.`, {
    message: 'The first is here.',
    span: first,
  });
}

export function checkUnique(what: string, items: { name: Name }[], report: Report): void {
  if (items.length < 2 || (items.length === 2 && items[0]!.name.text !== items[1]!.name.text))
    return;
  const seen = new Map<string, Name>();
  items.forEach(({ name }) => {
    const first = seen.get(name.text);
    if (first) reportDuplicate(what, name, first, report);
    else seen.set(name.text, name);
  });
}
