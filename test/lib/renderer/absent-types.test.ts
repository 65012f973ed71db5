import { expect, test } from 'vitest';
import { project } from '../../support/project.js';

const SCHEMA = `module App
enum Mode { On }
[RendererAPI] [ContextBridge] [LegacyAlias=Old] interface Notes { mode() -> Mode }`;

const PAGE = `import { connect, isExposed, type ConnectOptions } from 'eipc/renderer';
import { openPage } from 'eipc/testing';
const { Notes, Mode } = connect('App', { absent: 'undefined', legacyAliases: { Notes: 'Old' } });
Notes?.mode?.().then((mode) => mode === Mode?.On && isExposed(Notes));
// @ts-expect-error
Notes.mode();
// @ts-expect-error
Mode.On;
// @ts-expect-error
openPage({ url: '' }).connect('App', { absent: 'undefined' }).Notes.mode();
// @ts-expect-error
connect('App', { absent: 'null' });
// @ts-expect-error
connect('Typo', { absent: 'undefined' });
const widened = { absent: 'undefined', legacyAliases: {} };
// @ts-expect-error
connect('App', widened);
declare const options: ConnectOptions<'App'>;
declare const plain: ReturnType<typeof connect<'App'>>;
for (const each of [connect('App'), connect('App', options), plain]) each.Notes.mode();`;

test("only absent: 'undefined' makes interfaces and enums optional", { timeout: 120_000 }, () => {
  const app = project({ 'app.eipc': SCHEMA, 'page.ts': PAGE });
  expect(app.eipc('types').status).toBe(0);
  expect(app.tsc({ skipLibCheck: true })).toBe('');
});
