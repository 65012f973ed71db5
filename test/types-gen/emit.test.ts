import ts from 'typescript';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const V = 'validator V = AND(origin is "app://a" is_main_frame is true)';
const TAGS = '[RendererAPI] [Validator=V] [ContextBridge]';

const APP = `module MyApp ${V}
enum Level { Low High = "high" }
structure Notification { text: string level?: Level next: Notification? tags: { string -> number } }
union Shape = { kind: "dot" } | { kind: "box" side: number }
zod_reference Email { import = "./rules" type = "Email" schema = "email" }
${TAGS} [LegacyAlias=Frame] interface Window {
  show(note: Notification, after?: number) -> Notification?
  draw(shapes: Shape[], data: bytes) -> date
  [Sync] owner() -> Email
  [Event] moved(x: number, label: string?)
  [Store] inbox() -> Notification[]
  [Stream] lines(path: string) -> string
  [NotImplemented] later() -> string
}
[RendererAPI] [Validator=V] interface Hidden { get() }
[MainAPI] [Validator=V] [ContextBridge] interface Editor { isDirty(file: string) -> boolean }`;

const MAIN = `import { registerSchema, withOptions } from 'eipc/main';
import type { WebContents } from 'electron';
import type { IWindowImpl } from './MyApp.eipc';
import * as references from './rules';
declare const contents: WebContents;
const { Window, Editor } = registerSchema('app.eipc', { references, middleware: [(call, next) => (call.member ? next() : 0)] });
const good: IWindowImpl = {
  show: (note, after, call) => (after && call.sender.id && call.frame.url ? note : undefined),
  draw: async ([shape]) => new Date(shape.kind === 'box' ? shape.side : 0),
  owner: () => 'a@b',
  getInitialInboxState: () => [],
  async *lines(path, { signal }) { if (!signal.aborted) yield path; },
};
const dispatcher = Window.for(contents).setImplementation(good);
dispatcher.dispatchMoved(1, null);
Window.getDispatcher()?.updateInboxStore([{ text: '', next: null, tags: {} }]);
dispatcher.editInboxStore((draft) => { draft[0].text = 'a'; });
// @ts-expect-error
dispatcher.editInboxStore((draft) => { draft[0].text = 1; });
const dirty: boolean = await withOptions(Editor.for(contents), { timeout: 1 }).isDirty('a');
registerSchema('./deep/other.eipc').Promises.setImplementation;
registerSchema({ source: '' }, { module: 'MyApp' }).Hidden.setImplementation({ get() {} });
registerSchema([{ source: '', filename: 'app.eipc' }]).Editor.for(contents);
// @ts-expect-error
registerSchema('other.eipc').Window;
// @ts-expect-error
registerSchema('app.eipc', { module: 'Nope' });
// @ts-expect-error
Window.setImplementation({ show: good.show });
// @ts-expect-error
Window.setImplementation({ ...good, owner: () => 'no at sign' });
// @ts-expect-error
Window.setImplementation({ ...good, show: (note, after: number) => note });
// @ts-expect-error
dispatcher.dispatchMoved('1', null);
// @ts-expect-error
Editor.setImplementation({});`;

const PAGE = `import { createHooks, useStore } from 'eipc/react';
import { connect, withOptions } from 'eipc/renderer';
import type { Level, Notification } from './MyApp.eipc';
import type { class as Class, Promise as Vow } from './name.eipc';
const { Window, Editor } = connect('MyApp', { legacyAliases: { Window: 'Frame' } });
const note: Notification = { text: '', level: 'high', next: null, tags: { a: 1 } };
const level: Level | undefined = (await withOptions(Window, { timeout: 1 }).show(note))?.level;
const owner: string = window.MyApp.Window.owner();
const stop: () => void = Window.onMoved((x, label) => x.toFixed() + label?.length);
for await (const line of Window.lines('a')) line.trim();
const inbox = createHooks('MyApp').useInboxStore();
const count = useStore(Window.inboxStore, (all) => all.length);
if (inbox.state === 'ready' && count.state === 'ready') inbox.result[count.result].text;
const unsubscribe: () => void = Window.inbox.subscribe((all) => all[0].text);
const shown: Notification | null = await Window.inbox.optimistic((all) => [...all, note], Window.show(note));
// @ts-expect-error
Window.inbox.optimistic(() => note, Window.show(note));
Editor.setImplementation({ isDirty: (file, { signal }) => file === '' || signal.aborted }).dispose();
new globalThis.Notification('still the DOM one').close();
const vow: Vow = await connect('name').Promises.new({ kept: 'a' } satisfies Class, undefined, 1);
// @ts-expect-error
connect('Nope');
// @ts-expect-error
Window.show({ ...note, level: 'High' });
// @ts-expect-error
Window.draw([{ kind: 'dot', side: 1 }], new Uint8Array());
// @ts-expect-error
Window.owner().then;
// @ts-expect-error
(await Window.show(note)).text;
// @ts-expect-error
window.MyApp.Hidden;
// @ts-expect-error
inbox.result;
// @ts-expect-error
createHooks('MyApp').useOutboxStore;`;

const AWKWARD = `module name ${V}
structure Promise { new: class } structure class { kept: string } structure Record {} structure Error { a: Record }
structure IPCStore { a: date } structure IPromisesDispatcher { a: bytes } structure Date { a: string } structure Window { a: any }
enum any { A } structure EipcModules { a: string } structure globalThis { a: string }
${TAGS} interface Promises { new(class: class, this?: string, call: number) -> Promise [Store] s() -> IPCStore __proto__() }`;

test('right use compiles and wrong use does not, whatever things are named', () => {
  const rules =
    "import { z } from 'zod'; export const email = z.email(); export type Email = `${string}@${string}`;";
  const { eipc, tsc } = project({
    'app.eipc': APP,
    'other.eipc': AWKWARD,
    'rules.ts': rules,
    'main.ts': MAIN,
    'page.ts': PAGE,
  });
  expect(eipc('types').status).toBe(0);
  expect(tsc()).toBe('');
});

test('the only module needs no name, and without types anything compiles', () => {
  const main =
    "import { registerSchema } from 'eipc'; import { connect } from 'eipc/renderer'; declare const source: string;\nregisterSchema({ source }).I.setImplementation({ go: 1 }); connect('A').I.go(1);";
  const files = { 'a.eipc': `module A ${V} ${TAGS} interface I { go() }`, 'main.ts': main };
  expect(project(files).tsc({ skipLibCheck: true })).toBe('');
  const typed = project(files);
  typed.eipc('types');
  expect(typed.tsc({ skipLibCheck: true }).match(/TS\d+/g)).toEqual(['TS2322', 'TS2554']);
});

test('no comment or string can break out', () => {
  const escape = 'export const pwned = 1;';
  const { eipc, read } = project({
    [`a\u2028${escape}.eipc`]: `module A
      // */ ${escape} /*
      // x\u2028${escape}
      /* /// <reference path="x" />
         @ts-nocheck */
      enum E { A = '"; ${escape} //' B = "\\\\" C = "\u2028\\n${escape}" }
      zod_reference R { import = 'x"); ${escape} //' type = "T" schema = "s" }`,
  });
  expect(eipc('types').status).toBe(0);
  const file = ts.createSourceFile('A.d.ts', read('A.eipc.d.ts'), ts.ScriptTarget.Latest);
  expect([
    file.parseDiagnostics,
    file.referencedFiles,
    file.statements.filter(ts.isVariableStatement),
  ]).toEqual([[], [], []]);
  expect(file.statements[0].type.typeArguments[1].types.map(({ literal }) => literal.text)).toEqual(
    [`"; ${escape} //`, '\\', `\u2028\n${escape}`],
  );
});
