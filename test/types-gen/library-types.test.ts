// The generated declarations together with the types of eipc's own entries.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;
declare const caught: unknown;`;

/** What compiles whether or not any error is declared. */
const UNDECLARED = `import { EipcError, isError, type EipcErrorCode } from 'eipc/renderer';
${SAME}
const errors: EipcError[] = [new EipcError('OTHER', ''), new EipcError('DENIED', '', { data: 1, cause: caught })];
errors.push(new EipcError(String(caught), ''), new EipcError(errors[0].code, '', undefined), new EipcError(caught as any, ''));
export const generic = <Code extends string>(code: Code) => [new EipcError(code, ''), new EipcError(code, '', { data: 1 })];
export const own = (code: EipcErrorCode | 'MINE') => new EipcError(code, '');
export const spread = (...args: ConstructorParameters<typeof EipcError>) => new EipcError(...args);
class Bare extends EipcError {}
class Fixed extends EipcError {
  override readonly code = 'FIXED';
  declare readonly data: { id: number };
  constructor(id: number) { super('FIXED', '', { data: { id } }); }
}
errors.push(new Bare('A', '', { data: 1 }), new Fixed(1));
if (caught instanceof EipcError) same<typeof caught.data, unknown>(true);
if (caught instanceof Fixed) caught.data.id.toFixed();
if (isError(caught, 'OTHER')) same<typeof caught.data, unknown>(true);
const [first] = errors;
if (!isError(first, 'TIMEOUT')) first.message.trim();
// @ts-expect-error
new EipcError(1, '');`;

const ERRORS = `import { EipcError, isError } from 'eipc/main';
import { isError as isErrorInPage } from 'eipc/renderer';
${SAME}
if (isError(caught, 'Missing')) same<typeof caught.data, { id: number }>(true);
if (isErrorInPage(caught, 'Full')) same<typeof caught.data, { limit: number }>(true);
if (isError(caught, 'Offline')) same<typeof caught.data, { since: Date }>(true);
if (caught instanceof EipcError && isError(caught, 'Missing')) caught.data.id.toFixed();
new EipcError('Missing', '', { data: { id: 1 }, cause: caught });
new EipcError('Full', '');
new EipcError('Full', '', { data: {} });
new EipcError('Busy', '');
class Missing extends EipcError<'Missing'> {
  // @ts-expect-error
  constructor() { super('Missing', '', { data: {} }); }
}
// @ts-expect-error
new EipcError('Missing', '');
// @ts-expect-error
new EipcError('Missing', '', { data: { id: '1' } });
// @ts-expect-error
const annotated: EipcError = new EipcError('Missing', '', { data: {} });
// @ts-expect-error
new EipcError('Full', '', { data: { limit: '1' } });
// @ts-expect-error
new EipcError('Offline', '', { data: { id: 1 } });`;

const WINDOWS = `import type { BrowserWindow } from 'electron';
import { registerSchema, setRoles } from 'eipc/main';
import { connect } from 'eipc/renderer';
import { openPage } from 'eipc/testing';
${SAME}
declare const win: BrowserWindow;
const { Shop, Mode, Unused } = registerSchema('app.eipc');
const dispatcher = Shop.setImplementation({ buy: ({ sender }) => dispatcher.except(sender).dispatchChanged(Mode.Dark) });
dispatcher.to([win.webContents, win.webContents.mainFrame] as const).dispatchChanged('Light');
setRoles(openPage({ url: 'app://a' }).webContents, ['a']);
same<typeof Unused.A, 'A'>(true);
const page = connect('App');
same<typeof page.Mode.Dark, 'dark'>(true);
same<typeof Mode, typeof page.Mode>(true);
registerSchema('net.eipc').State.Up.trim();
// @ts-expect-error
dispatcher.to(win);
// @ts-expect-error
dispatcher.to(win.webContents).dispatchChanged('Dark');
// @ts-expect-error
dispatcher.to(win.webContents).dispose();
// @ts-expect-error
setRoles(win, ['a']);
// @ts-expect-error
page.Unused;
// @ts-expect-error
Mode.Dark = 'dark';
// @ts-expect-error
registerSchema('net.eipc').Mode;`;

const EARLIER = `import { registerSchema } from 'eipc/main';
import { createHooks } from 'eipc/react';
import { connect } from 'eipc/renderer';
const { Notes, Editor } = registerSchema('notes.eipc');
Notes.getDispatcher()?.dispatchSaved('a');
Editor.for;
const id: number = await connect('NotesApp').Notes.create();
createHooks('NotesApp').useNotesStore().state;
// @ts-expect-error
Notes.getDispatcher()?.dispatchSaved(1);
// @ts-expect-error
registerSchema('notes.eipc').Mode;`;

const earlier = {
  'earlier/NotesApp.eipc.d.ts': readFileSync(
    path.join(import.meta.dirname, 'earlier-release.d.ts.txt'),
    'utf8',
  ),
  'earlier.ts': EARLIER,
};

test('errors, targets and enums are typed, across several modules and releases', () => {
  const { eipc, tsc, write } = project({
    'app.eipc': `module App validator V = role is "a" enum Mode { Light Dark = "dark" } enum Unused { A }
      error Missing { id: number } error Full { limit: number = 9 } error Busy {}
      [RendererAPI] [Validator=V] [ContextBridge] interface Shop { buy() [Event] [Queued] changed(mode: Mode) }`,
    'net.eipc': 'module Net error Offline { since: date } enum State { Up }',
    'undeclared.ts': UNDECLARED,
    'errors.ts': ERRORS,
    'windows.ts': WINDOWS,
  });
  expect(eipc('types').status).toBe(0);
  for (const [name, text] of Object.entries(earlier)) write(name, text);
  expect(tsc({ skipLibCheck: true })).toBe('');
});

test.each([
  ['no declarations', {}],
  ['only those of an earlier release', earlier],
])('errors compile as before with %s', (_, files) => {
  expect(project({ ...files, 'undeclared.ts': UNDECLARED }).tsc({ skipLibCheck: true })).toBe('');
});
