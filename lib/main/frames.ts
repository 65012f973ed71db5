import type { WebContents, WebFrameMain } from 'electron';
import { factsOf, type Facts, type FrameState } from '../access/facts.js';
import { NEWS_CHANNEL, type Side } from '../wire/messages.js';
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
export function readFrame({
  contents,
  frame,
  processId,
  routingId,
}: FrameIdentity): FrameState | undefined {
  try {
    if (frame.processId !== processId || frame.routingId !== routingId) return undefined;
    if (!isAttached(frame, contents)) return undefined;
    return {
      url: frame.url,
      origin: frame.origin,
      isMainFrame: frame.parent === null,
    };
  } catch {
    // Every getter of a disposed frame throws.
    return undefined;
  }
}

/** It says nothing else, since the frame's next page can be the one that gets it. */
export function sendNews(identity: FrameIdentity, side: Side): void {
  if (readFrame(identity)) (identity.frame as WebFrameMain).send(NEWS_CHANNEL, side);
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

export function factsAt(target: object, roles?: readonly string[]): Facts | undefined {
  try {
    const { url, origin, parent } = ('mainFrame' in target ? target.mainFrame : target) as Frame;
    return factsOf({ url, origin, isMainFrame: !parent }, roles);
  } catch {
    return undefined;
  }
}

export const isClosed = (target: object): boolean =>
  'mainFrame' in target ? (target as Contents).isDestroyed() : !factsAt(target);
