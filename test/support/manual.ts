import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');

export const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

export const readPage = (page) =>
  fs.readFileSync(path.join(root, page), 'utf8').replaceAll('\r\n', '\n');

/** A page's code blocks as files. A block's name follows its language; one with none is numbered. */
export const filesOf = (page) => filesIn(readPage(page));

export function filesIn(text) {
  const blocks = [...text.matchAll(/^```(eipc|tsx?|js|html|svelte) ?(\S*)\n([^]*?)^```/gm)];
  return Object.fromEntries(
    blocks.map(([, language, name, code], index) => [name || `block-${index}.${language}`, code]),
  );
}
