import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

test.each([
  ['schema', 'node:fs', false],
  ['values', 'electron', false],
  ['server', 'node:events', false],
  ['server', '../main/pages.js', false],
  ['wire', 'path', false],
  ['wire', '../main/host.js', false],
  ['renderer', 'valibot', false],
  ['react', '../schema/compile.js', false],
  ['preload', 'moo', false],
  ['main', 'electron', false],
  ['main', 'node:fs', false],
  ['testing', 'node:events', false],
  ['node', 'node:fs', false],
  ['server', '../node/runtime.js', false],
  ['main', '../node/runtime.js', true],
  ['values', 'valibot', true],
])('lib/%s may import %s: %s', async (layer, specifier, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export { x } from '${specifier}';\n`, {
    filePath: `lib/${layer}/probe.ts`,
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isAllowed ? [] : ['@typescript-eslint/no-restricted-imports'],
  );
});

const rulesBrokenBy = async (filePath, text) =>
  (await eslint.lintText(text, { filePath }))[0].messages.map(({ ruleId }) => ruleId);

test('a cycle is refused, even one of types alone', async () => {
  const text = "import type { Server } from '../server.js';\nexport type Allowance = Server;\n";
  expect(await rulesBrokenBy('lib/server/pages/account.ts', text)).toEqual(['import-x/no-cycle']);
});

test.each([
  ['process.env', 'no-restricted-globals'],
  ['globalThis.process', 'no-restricted-properties'],
  ['setImmediate', 'no-restricted-globals'],
  ['structuredClone', 'no-restricted-globals'],
])('what runs in a browser and in jsdom may not use %s', async (expression, rule) => {
  for (const layer of ['main', 'testing', 'utility']) {
    const text = `export const x = ${expression};\n`;
    expect(await rulesBrokenBy(`lib/${layer}/probe.ts`, text)).toEqual([rule]);
  }
});

test('types-gen does not import main', async () => {
  const text = "export { x } from '../../lib/main/load.js';\n";
  expect(await rulesBrokenBy('types-gen/cli/probe.ts', text)).toEqual([
    '@typescript-eslint/no-restricted-imports',
  ]);
});
