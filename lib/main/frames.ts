import type { FrameState } from '../validate/facts.js';
import type { Contents, Frame } from './host.js';

/** What a frame showed when a message left it. The frame object itself outlives its pages. */
export interface FrameIdentity {
  contents: Contents;
  frame: Frame;
  processId: number;
  routingId: number;
  /** Known once the frame has been found in its window. */
  isMainFrame?: boolean;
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
  isMainFrame,
}: FrameIdentity): FrameState | undefined {
  try {
    if (frame.processId !== processId || frame.routingId !== routingId) return undefined;
    if ((!isMainFrame || frame.detached) && !isAttached(frame, contents)) return undefined;
    return {
      url: frame.url,
      origin: frame.origin,
      isMainFrame: isMainFrame ?? frame.parent === null,
    };
  } catch {
    // Every getter of a disposed frame throws.
    return undefined;
  }
}

export const isContents = (target: Contents | Frame): target is Contents => 'mainFrame' in target;

export function checkTarget(label: string, target: unknown): asserts target is Contents | Frame {
  const has = (key: string): boolean =>
    typeof target === 'object' && target !== null && key in target;
  if (has('mainFrame') || has('frameTreeNodeId')) return;
  const hint = has('webContents') ? ' Pass win.webContents rather than the window.' : '';
  throw new TypeError(`${label} takes a webContents or a frame.${hint}`);
}

export function isDisposed(frame: Frame): boolean {
  try {
    return frame.url === undefined;
  } catch {
    return true;
  }
}
