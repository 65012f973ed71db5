import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { schemaText } from '../types-gen/init/starter.js';
import { filesOf, PAGES, readPage } from './support/manual.js';
import { project, root } from './support/project.js';

const withExamples = PAGES.filter((page) =>
  Object.keys(filesOf(page)).some((name) => /\.(eipc|tsx?)$/.test(name)),
);

test('the examples are found', () => expect(withExamples).toContain('docs/language.md'));

test.each(withExamples)('the schemas of %s pass, and its TypeScript compiles', (page) => {
  const { eipc, tsc } = project({
    ...filesOf(page),
    ...(page === 'README.md' && { 'plugin.d.ts': '/// <reference types="eipc/vite" />' }),
  });
  expect(eipc('check', '--strict')).toMatchObject({ status: 0 });
  expect(eipc('types').output).toMatch(/^(Wrote .*\n)+$/);
  expect(
    tsc({
      skipLibCheck: true,
      target: 'es2023',
      allowJs: page === 'docs/setup.md',
      checkJs: page === 'docs/setup.md',
    }),
  ).toBe('');
});

test("the README's schema is the one that eipc init writes", () => {
  expect(filesOf('README.md')['app.eipc']).toBe(schemaText(undefined));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...readPage(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  // `T[](maxLength: 1)` is a type, not a link.
  const broken = [...readPage(page).matchAll(/(?<!\[)\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, target, anchor]) => {
      const file = target ? path.join(path.dirname(page), target) : page;
      return !existsSync(path.join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(['main', 'utility', 'renderer', 'react', 'vue', 'svelte', 'testing'])(
  'the reference lists what eipc/%s exports, and no more',
  async (entry) => {
    const section = readPage('docs/reference.md')
      .split('\n## ')
      .find((text) => text.startsWith(`\`eipc/${entry}\``));
    const listed = [...section.split('\n\n')[1].matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
    expect(listed.sort()).toEqual(Object.keys(await import(`../lib/${entry}/index.ts`)).sort());
  },
);
