import path from 'node:path';
import { projectRoot } from '../../setup/shell.js';

export const entryOf = (name) => path.join(projectRoot, 'e2e/stage/utility', name);

/** What a test passes to main. `mark` is route 0, and `markNow` route 1. */
export const workBehind = (validator) => ({
  entry: entryOf('worker.mjs'),
  schema: `validator Flag = AND(origin is "app://main" dynamic_global(isOn))
    validator Staff = AND(href startsWith "app://main/in" role is "staff")
    [RendererAPI] [Validator=${validator}] [ContextBridge] interface Work {
      mark(label: string) -> string
      [Sync] markNow(label: string)
      marks() -> string[]
      who() -> { origin: string url: string pageId: number pid: number }
      [Sync] now(n: number) -> number
      tell(n: number) raise() fail() crash() [Sync] crashNow() spin() exhaust()
      awaitFile(file: string) blockUntil(file: string) writeFile(file: string)
      [Stream] flow() -> number
      [Event] told(n: number)
      [Store] count() -> number
    }`,
});
