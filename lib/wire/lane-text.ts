// A call or a reply on a page's port is one string, which crosses faster than an array would.
import { sideOf, type Side } from './messages.js';

/** `seen` is the number of the last push that the page has received. A reply's packet may be empty. */
export type LaneMessage = [number: number, side: Side, seen: number, packet: string];

export function parseLaneText(text: string): LaneMessage {
  const afterNumber = text.indexOf(' ');
  const afterSeen = text.indexOf(' ', afterNumber + 3);
  return [
    +text.slice(0, afterNumber),
    sideOf(+text.charAt(afterNumber + 1)),
    +text.slice(afterNumber + 3, afterSeen),
    text.slice(afterSeen + 1),
  ];
}

export const laneText = (...[number, side, seen, packet]: LaneMessage): string =>
  `${number} ${side} ${seen} ${packet}`;
