import { expect, test } from 'vitest';
import { drafted, ELECTRON } from './drafted.js';

const TYPES = [
  ['string | null', ': string?'],
  ['string | undefined', '?: string'],
  ['(1 | "a")[]', ': (1 | "a")[]'],
  ['readonly [Date, Uint8Array, bigint]', ': [date, bytes, bigint]'],
  ['[string, number?]', ': (string | number | void)[]'],
  ['Record<string, boolean>', ': { string -> boolean }'],
  ['string & { brand: 1 }', ': string'],
  ['`id-${number}`', ': string'],
  [
    '{ "content-type": string; done?(): void; n?: number }',
    ': { "content-type": string, n?: number }',
  ],
  ['Pick<Note, "title">', ': { title: string }'],
  ['Note', ': Note'],
  ['Mode | undefined', '?: Mode'],
  ['Colour | null', ': Colour?'],
  ['Level', ': Level'],
  ['Flags', ': number'],
  ['Page<Note>', ': PageOfNote'],
  ['Json', ': Json'],
  ['Money', ': Money'],
  ['Map<string, number>', ': unknown'],
  ['{}', ': unknown'],
  ['Missing', ': unknown'],
];

test("types keep the app's names and comments, and compile", () => {
  const made = drafted({
    'types.ts': `/** What the user wrote. */
      export interface Note {
        /** One line. */
        title: string; next?: Note }
      export type Mode = 'on' | 'off';
      export enum Colour { Red = 'red', Blue = 'Blue' }
      export enum Level { Low, High }
      export enum Flags { A = 1 << 0, B = 1 << 1 }
      export interface Page<T> { items: T[] }
      export type Json = string | Json[];
      export class Money { cents = 0; #secret = 1; get euros() { return 1; } add() {} }`,
    'main.ts': `${ELECTRON} import type { Note, Mode, Colour, Level, Flags, Page, Json, Money } from './types';
      import type { Missing } from 'absent';
      ${TYPES.map(([type], at) => `ipcMain.on('m${10 + at}', (_, it: ${type}) => {});`).join('\n')}`,
  });
  expect(made.members).toEqual(TYPES.map(([, written], at) => `m${10 + at}(it${written})`));
  expect(made.types).toEqual([
    'enum Colour { Red = "red" Blue }',
    'union Json = string | Json[]',
    'union Level = 0 | 1',
    'union Mode = "on" | "off"',
    'structure Money { cents: number }',
    'structure Note { title: string next?: Note }',
    'structure PageOfNote { items: Note[] }',
  ]);
  for (const comment of [
    '// What the user wrote.\nstructure Note {\n  // One line.\n',
    'it is unknown, since the schema has no type for Map.',
    'it is unknown, since Missing could not be resolved.',
  ])
    expect(made.text).toContain(comment);
  expect(made.eipc('types').status).toBe(0);
  expect(made.tsc({}, { include: ['*.d.ts'] })).toBe('');
});

test('Partial of a structure is partial, unless that would lose a field', () => {
  const cases = [
    ['Partial<Note>', 'partial(Note)'],
    ['Partial<Note>[] | null', 'partial(Note)[]?'],
    ['Change', 'partial(Note)'],
    ['Partial<Pick<Note, "title">>', '{ title?: string }'],
    ['Partial<Money>', '{ cents?: number, euros?: number }'],
    ['Partial<Record<string, number>>', '{ string -> number | void }'],
    ['Partial<T>', 'unknown'],
    ['own.Partial<Note>', 'PartialOfNote'],
  ];
  const made = drafted({
    'main.ts': `${ELECTRON} interface Note { title: string; draft: Partial<Note> }
      type Change = Partial<Note>;
      class Money { cents = 0; get euros() { return 1; } set euros(to) {} }
      namespace own { export type Partial<T> = { part: T } }
      ${cases.map(([type], at) => `ipcMain.on('m${at}', <T extends Note>(_: unknown, it: ${type}) => {});`).join('\n')}`,
  });
  expect(made.members).toEqual(cases.map(([, written], at) => `m${at}(it: ${written})`));
  expect(made.types).toEqual([
    'structure Note { title: string draft: partial(Note) }',
    'structure PartialOfNote { part: Note }',
  ]);
});

test('no type is narrower than what a page passes today', () => {
  const { members } = drafted({
    'main.ts': `${ELECTRON}
      ipcMain.on('wider', (_, mode: 'a' | 'b') => {});
      ipcMain.on('fewer', (_, a: string, b: string) => {});
      ipcMain.on('nullable', (_, a: string) => {});
      ipcMain.on('sample', (_, a) => {});
      ipcMain.on('mixed', (_, a) => {});
      ipcMain.on('pattern', (_, { id }) => {});
      ipcMain.on('twice', (_, a: { x: number }) => {});
      ipcMain.on('twice', (_, a: { x: number; y?: number }) => {});
      ipcMain.on('rest', (_, first: string, ...others: number[]) => {});`,
    'page.ts': `${ELECTRON} declare const text: string, anything: any;
      ipcRenderer.send('wider', text);
      ipcRenderer.send('fewer', text);
      ipcRenderer.send('nullable', null);
      ipcRenderer.send('sample', 'one');
      ipcRenderer.send('mixed', 1); ipcRenderer.send('mixed', anything);
      ipcRenderer.send('rest', text, 1, 2);`,
  });
  expect(members).toEqual([
    'fewer(a: string, b?: string)',
    'mixed(a: unknown)',
    'nullable(a: string?)',
    'pattern(options: unknown)',
    'rest(first: string, others?: number[])',
    'sample(a: string)',
    'twice(a: { x: number, y?: number })',
    'wider(mode: string)',
  ]);
});

test("JavaScript's types come from JSDoc and the declaration of window, never from a first value", () => {
  const { members } = drafted({
    'main.js': `${ELECTRON}
      /** @param {unknown} event @param {string[]} names @returns {Promise<number>} */
      async function count(event, names) { return names.length; }
      ipcMain.handle('count', count);
      ipcMain.handle('guess', (event, size = 1) => ({ list: [] }));
      ipcMain.handle('zoom', (event, level) => {});`,
    'preload.js': `${ELECTRON} contextBridge.exposeInMainWorld('desk', { view: { zoom: (level) => ipcRenderer.invoke('zoom', level) } });`,
    'window.d.ts': 'interface Window { desk: { view: { zoom(level: number): void } } }',
  });
  expect(members).toEqual([
    'count(names: string[]) -> number',
    'guess(size?: unknown) -> unknown',
    'zoom(level: number)',
  ]);
});

test("a preload's signature gives what main does not declare", () => {
  const { members } = drafted({
    'main.ts': `${ELECTRON} declare const db: any; ipcMain.handle('find', (_, word) => db.find(word));`,
    'preload.ts': `${ELECTRON} export const find = (word: string): Promise<number[]> => ipcRenderer.invoke('find', word);
      export const onFound = (listener: (event: unknown, id: number) => void) => ipcRenderer.on('found', listener);`,
  });
  expect(members).toEqual(['[Event] found(id: number)', 'find(word: string) -> number[]']);
});

test('no field and no reply is lost to a type that tells only a part', () => {
  const { members } = drafted({
    'main.ts': `${ELECTRON} enum Flags { Read = 1, Write = 2 }
      const enveloped = (name: string, run: Function) =>
        ipcMain.handle(name, async (_, it) => ({ data: (await run(it)) as unknown }));
      const unpacked = (name: string, run: Function) => ipcMain.on(name, (_, it) => run(it.payload));
      enveloped('count', (word: string) => 1);
      unpacked('size', (word: string) => {});
      ipcMain.on('flags', (_, it: Flags) => {}); ipcRenderer.send('flags', Flags.Read | Flags.Write);
      ipcMain.on('generic', <T extends { id: string }>(_: unknown, it: T) => {});
      ipcMain.on('both', (_, it: { x: 1 }) => {}); ipcMain.on('both', (_, it: { y: 1 }) => {});
      ipcMain.on('save', (_, it: { id: string }) => {});
      export const save = (it: { id: string; body: string }) => ipcRenderer.send('save', it);`,
    'cache.js': `${ELECTRON} ipcMain.handle('cached', () => cache.get());
      /** @returns {Promise<string>} */ const cached = () => ipcRenderer.invoke('cached');`,
  });
  expect(members).toEqual([
    'both(it: unknown)',
    'cached() -> unknown',
    'count(word: string) -> { data: unknown }',
    'flags(it: Flags | number)',
    'generic(it: unknown)',
    'save(it: { id: string } | { id: string, body: string })',
    'size(it: unknown)',
  ]);
});
