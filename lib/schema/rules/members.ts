import type { MemberKind } from '../../wire/manifest.js';
import type { MemberNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Interface, Member } from '../model.js';
import { checkTags, findTag, numberTag, stringTag } from './tags.js';
import { checkUnique } from './unique.js';

const KIND_BY_TAG: [string, MemberKind][] = [
  ['Store', 'store'],
  ['Event', 'event'],
  ['Stream', 'stream'],
  ['Sync', 'sync'],
];

const CONFLICTS = [
  ['Store', 'Sync'],
  ['Store', 'Event'],
  ['Store', 'Stream'],
  ['Store', 'NotImplemented'],
  ['Store', 'MaxSize'],
  ['Store', 'Confirm'],
  ['Stream', 'Sync'],
  ['Event', 'Stream'],
  ['Event', 'RateLimit'],
  ['Event', 'MaxSize'],
  ['Event', 'Confirm'],
  ['Event', 'Sync'],
] as const;

function checkCombination(
  { tags }: MemberNode,
  implementedIn: Interface['implementedIn'],
  report: Report,
): void {
  if (implementedIn === 'page') {
    for (const { name } of tags.filter((tag) => tag.name.text !== 'MaxSize')) {
      report.error(name, `A [MainAPI] has plain methods only. Remove [${name.text}].`);
    }
  } else {
    const queued = findTag(tags, 'Queued');
    if (queued && !findTag(tags, 'Event'))
      report.error(queued.name, 'Only an event can be queued. Add [Event], or remove [Queued].');
    for (const [kept, other] of CONFLICTS) {
      const tag = findTag(tags, kept) && findTag(tags, other);
      if (!tag) continue;
      // The generator reads [Event] [Sync] as an event.
      const level = kept === 'Event' && other === 'Sync' ? 'toleratedError' : 'error';
      report[level](tag.name, `[${other}] cannot be combined with [${kept}]. Remove one.`);
    }
  }
}

function checkSignature({ name }: MemberNode, { kind, result }: Member, report: Report): void {
  if (kind === 'event' && result) {
    report.error(name, `Event "${name.text}" cannot have a result. Remove the "->" and its type.`);
  } else if ((kind === 'store' || kind === 'stream') && !result) {
    const what = kind === 'store' ? 'its state' : 'its items';
    report.error(
      name,
      `The ${kind} "${name.text}" needs the type of ${what}: ${name.text}() -> Type.`,
    );
  }
}

export function buildMember(
  node: MemberNode,
  implementedIn: Interface['implementedIn'],
  report: Report,
): Member {
  const { tags, parameters, result } = node;
  const member: Member = {
    name: node.name.text,
    doc: node.doc,
    kind: implementedIn === 'page' ? 'question' : 'call',
    notImplemented: false,
    queued: false,
    confirm: undefined,
    rateLimit: undefined,
    maxSize: undefined,
    parameters,
    result: result?.kind === 'named' && result.name.text === 'void' ? undefined : result,
  };
  checkUnique('argument', parameters, report);
  if (tags.length === 0) return member;
  if (checkTags(tags, 'member', report)) checkCombination(node, implementedIn, report);
  member.kind = KIND_BY_TAG.find(([tag]) => findTag(tags, tag))?.[1] ?? member.kind;
  member.notImplemented = findTag(tags, 'NotImplemented') !== undefined;
  member.queued = findTag(tags, 'Queued') !== undefined;
  member.confirm = stringTag(tags, 'Confirm');
  member.rateLimit = numberTag(tags, 'RateLimit');
  member.maxSize = numberTag(tags, 'MaxSize');
  checkSignature(node, member, report);
  return member;
}
