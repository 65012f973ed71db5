import { count } from '../cli/print.js';
import type { Omission, Omissions } from './omissions.js';
import { reasonsIn } from './types/shape.js';
import type { Group } from './write/groups.js';
import { plainLine } from './write/text.js';

function printList(heading: string, omissions: Omission[]): void {
  if (omissions.length > 0) console.log(`${heading}:`);
  for (const { file, line, reason } of omissions)
    console.log(plainLine(`  ${file}:${line}: ${reason}`));
  if (omissions.length > 0) console.log();
}

export function printReport(
  out: string,
  groups: Group[],
  omissions: Omissions,
  advice: string[],
): void {
  const { unread, leftOut } = omissions.lists;
  printList('Left out on purpose', leftOut);
  printList('Could not be read', unread);
  const members = groups.flatMap((group) => group.members);
  const events = members.filter(({ kind }) => kind === 'event').length;
  const parameters = members.flatMap((member) => member.parameters);
  const typed = parameters.filter(({ shape }) => reasonsIn(shape).length === 0).length;
  const lines =
    members.length === 0
      ? ['Found no channel for a schema, and wrote nothing.']
      : [
          `Wrote ${plainLine(out)}: ${count(members.length - events, 'method')} and ${count(events, 'event')} in ${count(groups.length, 'interface')}, with a type for ${typed} of ${count(parameters.length, 'argument')}.`,
          ...advice,
          'docs/draft.md of the eipc package shows how to move one interface at a time.',
        ];
  lines.push(
    `${count(leftOut.length, 'channel')} left out on purpose, and ${count(unread.length, 'place')} not read.`,
  );
  console.log(lines.join('\n'));
}
