import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

test.each([
  ['schema', 'node:fs', false],
  ['validate', 'electron', false],
  ['wire', 'path', false],
  ['wire', '../main/hub.js', false],
  ['renderer', 'valibot', false],
  ['react', '../schema/compile.js', false],
  ['preload', 'moo', false],
  ['main', 'electron', false],
  ['main', 'node:fs', true],
  ['validate', 'valibot', true],
])('lib/%s may import %s: %s', async (layer, specifier, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export { x } from '${specifier}';\n`, {
    filePath: `lib/${layer}/probe.ts`,
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isAllowed ? [] : ['@typescript-eslint/no-restricted-imports'],
  );
});
