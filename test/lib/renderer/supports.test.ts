import { setRoles } from 'eipc/main';
import { connect, supports, withOptions } from 'eipc/renderer';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { HEAD, open, register, TAGS } from '../../support/app.js';
import { project, root } from '../../support/project.js';

const SCHEMA = `enum Order { Newest Oldest = "old" }
  zod_reference Theme { import = "./theme" type = "Theme" schema = "theme" }
  structure Base { dryRun?: boolean }
  structure Options extends Base { order: Order = Newest "a.b": { c: string } next?: partial(Options) }
  union Cover = { kind: "colour" css: string } | { kind: "image" png: bytes size: 1 | 2 }
  union Json = string | Json[] | { string -> Json }
  ${TAGS} [LegacyAlias=Old] interface Notes {
    remove(id: string, options?: Options)
    parts(list: Options[][], maybe: Options?, byId: { string -> Base }, byOrder: { Order -> Base }, pair: [string, Base])
    others(cover: Cover, json: Json, any: unknown, theme: Theme, when: date, dropped: file, empty: {})
    [Sync] count() -> { total: number }
    [Stream] search(text: string) -> string
    [Event] saved(note: { title: string })
    [Store] settings() -> Base
    [Store] doc(id: string) -> Base
    [NotImplemented] later(id: string)
  }
  [MainAPI] [Validator=Own] [ContextBridge] interface Editor { save(options: Base) }`;

const PRESENT =
  `remove count search saved onSaved settings settingsStore doc doc.id remove.id search.text
  saved.note.title remove.options.dryRun remove.options.a.b.c remove.options.next.next.next.order
  remove.options.order=old parts.list.dryRun parts.maybe.dryRun parts.byId.*.dryRun parts.byId.*
  parts.byOrder.old.dryRun parts.pair.1.dryRun others.cover.css others.cover.png others.json.*.*
  others.cover.kind=image.png others.cover.size=2 others.any others.theme`.split(/\s+/);
/** Neither the app nor the types have these. */
const MISSPELT =
  `remov doc.version doc.follows toString constructor __proto__ onRemove removeStore remove. .remove remove..id
  remove.ids remove.id.length remove.options.dryrun remove.options.a remove.options.next.next.nope
  remove.options.order=Oldest parts.list.length parts.list.0 parts.byId.*.nope parts.byOrder.*.dryRun
  parts.pair.0.dryRun parts.pair.2 others.cover.kind=image.css others.cover.kind=video others.any.a
  others.when.getTime others.dropped.lastModified others.cover.png.length others.empty.a count.total
  settings.version settings.dryRun`.split(/\s+/);
const UNTOLD = ['later', 'later.id', 'others.theme.name'];

const supported = (api) =>
  [...PRESENT, ...MISSPELT, ...UNTOLD, ''].filter((path) => supports(api, path));
const start = (schema = SCHEMA) => register(schema, { references: { theme: z.any() } });

test('an interface has what its schema says, however the page holds it', () => {
  const early = connect('Test').Notes;
  start();
  const page = open();
  const { Notes, Old } = page.connect('Test');
  const { Renamed } = page.connect('Test', { legacyAliases: { Renamed: 'Notes' } });
  const inPreload = page.connectFromPreload('Test').Notes;
  for (const api of [Notes, Old, Renamed, early, inPreload, withOptions(Notes, { timeout: 1 })])
    expect(supported(api)).toEqual(PRESENT);
});

test('a [MainAPI] has the methods that main may ask', () => {
  start();
  const { Editor } = open().connect('Test');
  const paths = ['save', 'save.options.dryRun', 'setImplementation', 'load', 'setImplementation.a'];
  expect(paths.map((path) => supports(Editor, path))).toEqual([true, true, true, false, false]);
});

test('a page learns nothing of an interface until it is given it', () => {
  start(`${SCHEMA.replace(TAGS, `${TAGS} [Validator=Admin]`)} validator Admin = role is "admin"`);
  const [page, stranger] = [open(), open('https://elsewhere.example/')];
  const { Notes, Unheard } = page.connect('Test');
  const held = [Notes, withOptions(Notes, { timeout: 1 })];
  const never = [Unheard, stranger.connect('Test').Notes, undefined, null];
  expect([...held, ...never].flatMap(supported)).toEqual([]);
  setRoles(page.webContents, ['admin']);
  expect(held.map(supported)).toEqual([PRESENT, PRESENT]);
  expect(never.flatMap(supported)).toEqual([]);
});

test('a long path through a recursive union is followed once', () => {
  start(`union U = { a?: U b?: U } | { a?: U } | U[] ${TAGS} interface I { m(u: U) }`);
  const { I } = open().connect('Test');
  const path = `m.u${'.a'.repeat(5000)}`;
  expect([supports(I, path), supports(I, `${path}.c`)]).toEqual([true, false]);
});

test('a mistaken call says what it takes', () => {
  expect(() => supports({})).toThrow('supports takes an interface and a name');
  expect(() => supports('Notes', 'remove')).toThrow('supports takes an interface and a name');
});

test('a page that does not ask bundles none of it', async () => {
  const hasIt = async (names) => {
    const { outputFiles } = await build({
      stdin: { contents: `export { ${names} } from './dist/renderer.js'`, resolveDir: root },
      bundle: true,
      write: false,
    });
    return outputFiles[0].text.includes('notImplemented');
  };
  expect([await hasIt('connect'), await hasIt('connect, supports')]).toEqual([false, true]);
});

const calls = (api, paths, comment = '') =>
  paths.map((path) => `${comment}\nsupports(${api}, '${path}');`).join('\n');
const refused = (api, paths) => calls(api, paths, '// @ts-expect-error');
const IMPORTS = "import { connect, supports, withOptions } from 'eipc/renderer';";

test('the names are typed', { timeout: 120_000 }, () => {
  const app = project({
    'app.eipc': HEAD + SCHEMA,
    'other.eipc': 'module Other [RendererAPI] interface Notes { remove(name: string) }',
    'theme.ts': 'export interface Theme { name: string }',
    'page.ts': `${IMPORTS} const { Notes, Editor } = connect('Test');
      ${calls('Notes', [...PRESENT, ...UNTOLD, `remove.options${'.next'.repeat(20)}`])}
      ${refused('Notes', [...MISSPELT, '', 'remove.name'])}
      ${calls('Editor', ['save', 'save.options.dryRun', 'setImplementation'])}
      ${refused('Editor', ['remove', 'save.nope'])}
      ${calls("connect('Other').Notes", ['remove.name'])}
      declare const shimmed: Partial<typeof Notes> | undefined;
      ${[
        'shimmed',
        'window.Test.Notes',
        'withOptions(Notes, {})',
        "connect('Test', { absent: 'undefined' }).Notes",
      ]
        .map((api) => `${calls(api, ['remove.options.dryRun'])}\n${refused(api, ['remove.nope'])}`)
        .join('\n')}
      export const all = (['remove', 'remove.id'] as const).every((path) => supports(Notes, path));
      // @ts-expect-error
      (['remove', 'remove.nope'] as const).every((path) => supports(Notes, path));
      // @ts-expect-error
      supports(Notes, String());`,
  });
  expect(app.eipc('types').status).toBe(0);
  expect(app.tsc({ skipLibCheck: true })).toBe('');
});

test('older types check the member, and no types check nothing', { timeout: 120_000 }, () => {
  const older = project({
    'app.eipc': HEAD + SCHEMA,
    'page.ts': `${IMPORTS} const { Notes, Editor } = connect('Test');
      ${calls('Notes', [...PRESENT, 'remove.whatever.follows'])} ${calls('Editor', ['save.options'])}
      ${refused('Notes', ['remov', 'remov.id'])}`,
  });
  older.eipc('types');
  older.write(
    'Test.eipc.d.ts',
    older.read('Test.eipc.d.ts').replace('  members: {', '  unused: {'),
  );
  expect(older.tsc({ skipLibCheck: true })).toBe('');
  const untyped = project({
    'page.ts': `${IMPORTS} supports(connect('Any').Notes, 'a.b'); supports(connect('Any').Notes, String());`,
  });
  expect(untyped.tsc({ skipLibCheck: true })).toBe('');
});
