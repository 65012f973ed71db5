import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const SCHEMA = `module A
validator V = AND(origin is "app://a" is_main_frame is true)
subtype Picture = file(extensions: ["png"])
structure File { link: url picture: Picture }
[RendererAPI] [Validator=V] [ContextBridge]
interface Desk { put(it: File, at: path(within: "a"), names: { filename -> file }) -> url }
[MainAPI] [Validator=V] [ContextBridge] interface Picker { pick() -> file }`;

const PAGE = `import { connect } from 'eipc/renderer';
const { Desk, Picker } = connect('A');
const picture = new File([], 'a.png');
export const link: string = await Desk.put({ link: '', picture }, '', { a: picture });
Picker.setImplementation({ pick: () => picture });
// @ts-expect-error: a page cannot name a path
void Desk.put({ link: '', picture: { name: '', type: '', size: 0, path: '' } }, '', {});`;

const MAIN = `import { grant, registerSchema } from 'eipc/main';
const { Desk, Picker } = registerSchema('a.eipc');
Desk.setImplementation({
  async put(it, at, names, { sender }) {
    const { path } = await Picker.for(sender).pick();
    // @ts-expect-error: it may be null
    grant('a', path, sender);
    return Desk.runIn('entry').methods.put(it, at, names);
  },
});`;

test.each([
  ['a page', PAGE, { types: [] }],
  ['main', MAIN, { lib: ['es2023'], skipLibCheck: true }],
])('in %s, a file has the form that it has there', (_, code, options) => {
  const { eipc, tsc } = project({ 'a.eipc': SCHEMA, 'a.ts': code });
  expect(eipc('types').status).toBe(0);
  expect(tsc(options)).toBe('');
});
