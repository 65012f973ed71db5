import type { WebContents, WebFrameMain } from 'electron';
import type { FrameState } from '../access/facts.js';
import { MODULES_CHANNEL, type Side } from '../wire/messages.js';
import type { AppFolder } from './app-folder.js';
import type { Contents, Frame } from './host.js';

/** What a frame showed when a message left it. The frame object itself outlives its pages. */
export interface FrameIdentity {
  contents: Contents;
  frame: Frame;
  processId: number;
  routingId: number;
}

// `detached` alone cannot be believed: on Electron 33 it stays true for good after a crash.
function isAttached(frame: Frame, contents: Contents): boolean {
  const { parent } = frame;
  if (!parent) return frame === contents.mainFrame;
  return (!frame.detached || parent.frames.includes(frame)) && isAttached(parent, contents);
}

/** Gives undefined for a frame that is disposed, detached or now hosted elsewhere. */
function read<Value>(identity: FrameIdentity, get: (frame: Frame) => Value): Value | undefined {
  const { contents, frame, processId, routingId } = identity;
  try {
    if (frame.processId !== processId || frame.routingId !== routingId) return undefined;
    return isAttached(frame, contents) ? get(frame) : undefined;
  } catch {
    // Every getter of a disposed frame throws.
    return undefined;
  }
}

export const readFrame = (identity: FrameIdentity): FrameState | undefined =>
  read(identity, ({ url, origin, parent }) => ({ url, origin, isMainFrame: parent === null }));

/** Without the URL, which a page can make megabytes long. */
export const readOrigin = (identity: FrameIdentity): string | undefined =>
  read(identity, ({ origin }) => origin);

/** It says nothing else, since the frame's next page can be the one that gets it. */
export function announceModules(identity: FrameIdentity, side: Side): void {
  if (readOrigin(identity) !== undefined)
    (identity.frame as WebFrameMain).send(MODULES_CHANNEL, side);
}

/** Numbers only, since a page chooses its title, its name and much of its URL. */
export function traceNameOf({ contents, frame }: FrameIdentity): string {
  const window = `window ${(contents as unknown as WebContents).id}`;
  return frame.parent ? `${window} iframe ${frame.frameTreeNodeId}` : window;
}

export function checkTarget(label: string, target: unknown): asserts target is Contents | Frame {
  const has = (key: string): boolean =>
    typeof target === 'object' && target !== null && key in target;
  if (has('mainFrame') || has('frameTreeNodeId')) return;
  const hint = has('webContents') ? ' Pass win.webContents rather than the window.' : '';
  throw new TypeError(`${label} takes a webContents or a frame.${hint}`);
}

/** What a window's main frame, or a frame, shows. Undefined if it is gone. */
export function stateAt(target: object, appFolder?: AppFolder): FrameState | undefined {
  try {
    const frame = ('mainFrame' in target ? target.mainFrame : target) as Frame;
    const { url, origin, parent } = frame;
    return { url, origin, isMainFrame: !parent, appFile: appFolder?.judge(frame) };
  } catch {
    return undefined;
  }
}

export const isClosed = (target: object): boolean =>
  'mainFrame' in target ? (target as Contents).isDestroyed() : !stateAt(target);
