import { expect, test } from 'vitest';
import { project } from '../../support/project.js';

const SCHEMA = `module App validator V = role is "a" enum Mode { Fast Full }
[RendererAPI] [Validator=V] [ContextBridge] interface Search {
  query(word: string, limit: number = 10, mode?: Mode) -> string[]
  [Sync] size() -> number
  [Stream] scan(word: string) -> string
  [Event] indexed(count: number)
  [Store] status() -> { ready: boolean }
}
[MainAPI] [Validator=V] [ContextBridge] interface Ask { confirm() -> boolean }`;

const SAME = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;`;

const ENTRY = `import { serve } from 'eipc/utility'; ${SAME}
const served = await serve('App');
same<keyof typeof served, 'Search' | 'Mode'>(true);
const dispatcher = served.Search.setImplementation({
  query(word, limit, mode, call) {
    same<[typeof word, typeof limit, typeof mode], [string, number, 'Fast' | 'Full' | undefined]>(true);
    same<keyof typeof call, 'origin' | 'url' | 'signal' | 'pageId'>(true);
    dispatcher.to(call.pageId).dispatchIndexed(1);
    return [word];
  },
  size: ({ pageId }) => pageId,
  async *scan(word, { signal }) { if (!signal.aborted) yield word; },
  getInitialStatusState: ({ pageId }) => ({ ready: pageId > 0 }),
});
dispatcher.except([1, 2]).dispatchIndexed(1);
dispatcher.editStatusStore((draft) => { draft.ready = true; });
// @ts-expect-error
dispatcher.to('window');
// @ts-expect-error
dispatcher.to(1).dispatchIndexed('one');
// @ts-expect-error
served.Search.setImplementation({ size: () => 1 });
// @ts-expect-error
await serve('Other');
// @ts-expect-error
await serve('App', { middleware: [] });`;

const MAIN = `import { registerSchema, withOptions } from 'eipc/main'; ${SAME}
const { Search, Ask } = registerSchema('app.eipc');
const { methods, dispose } = Search.runIn(new URL('file:///search.js'), { serviceName: 'Search' });
same<keyof typeof methods, 'query' | 'size' | 'scan'>(true);
same<ReturnType<typeof methods.query>, Promise<string[]>>(true);
same<ReturnType<typeof methods.size>, Promise<number>>(true);
for await (const item of withOptions(methods, { timeout: 1 }).scan('a')) item.toUpperCase();
await methods.query('a');
dispose();
// @ts-expect-error
methods.query(1);
// @ts-expect-error
Ask.runIn('ask.js');
// @ts-expect-error
Search.getDispatcher()?.to(1);`;

test.each([
  ['with main', { 'main.ts': MAIN }],
  ['in a project of its own', {}],
])('an entry is typed by the schema, %s', (_, more) => {
  const { eipc, tsc } = project({ 'app.eipc': SCHEMA, 'search.ts': ENTRY, ...more });
  expect(eipc('types').status).toBe(0);
  expect(tsc({ skipLibCheck: true })).toBe('');
});
