import type { Connection } from '../pages/connection.js';

/** What `to` or `except` was given: windows and frames in main, ids of pages in a utility process. */
export interface Aim {
  method: 'to' | 'except';
  targets: unknown[];
}

/** Whom a dispatcher sends to. */
export interface Addressees {
  includes(connection: Connection): boolean;
  /** True once no page can ever be among them. */
  areGone(): boolean;
  aim?: Aim;
}

export function narrow(
  all: Addressees,
  aim: Aim,
  isClosed: (target: unknown) => boolean,
): Addressees {
  const { method, targets } = aim;
  const isTarget = ({ where: { sender, frame, pageId } }: Connection): boolean =>
    targets.some((target) => target === sender || target === frame || target === pageId);
  return {
    aim,
    includes: (page) => all.includes(page) && isTarget(page) === (method === 'to'),
    areGone: () => all.areGone() || (method === 'to' && targets.every(isClosed)),
  };
}
