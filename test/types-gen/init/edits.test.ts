import { expect, test } from 'vitest';
import { configOf, withEntry } from '../../../types-gen/init/code/config.js';
import { withTag } from '../../../types-gen/init/code/html.js';
import { withImport } from '../../../types-gen/init/code/imports.js';
import { parseScript } from '../../../types-gen/init/code/script.js';
import { styleOf } from '../../../types-gen/init/code/style.js';

test.each([
  ['', "import 'x';\n"],
  ['import a from "a" // why\nrun()\n', 'import a from "a" // why\nimport "x"\nrun()\n'],
  ["import {\r\n  a,\r\n} from 'a';\r\n", "import {\r\n  a,\r\n} from 'a';\r\nimport 'x';\r\n"],
  ["import 'a'; run();", "import 'a';\nimport 'x';\n run();"],
  ["import 'a';\nrun();\nimport 'b';\n", "import 'a';\nimport 'x';\nrun();\nimport 'b';\n"],
  ["require('a').on(() => {});\n", "import 'x';\n\nrequire('a').on(() => {});\n"],
  [
    "#!/usr/bin/env electron\n'use strict';\nrun();",
    "#!/usr/bin/env electron\n'use strict';\nimport 'x';\nrun();",
  ],
  [
    '/// <reference types="a" />\n// @ts-ignore\nrun();',
    `/// <reference types="a" />\nimport 'x';\n// @ts-ignore\nrun();`,
  ],
  ['// Heading\n\n/** Doc */\nrun();', "// Heading\nimport 'x';\n\n/** Doc */\nrun();"],
  ["// import 'a';", "// import 'a';\nimport 'x';"],
  ['\ufeffrun();', "\ufeffimport 'x';\n\nrun();"],
  ['(() => {})()', "import 'x';\n\n(() => {})()"],
  [
    "import 'a'\nimport 'b';\n// go\n(run)()",
    "import 'a'\nimport 'b';\nimport 'x';\n// go\n(run)()",
  ],
  ["import 'a'\n;[1].map(run)\n", "import 'a'\nimport 'x'\n;[1].map(run)\n"],
])('an import is added to %j', (text, expected) => {
  const script = parseScript('a.ts', text);
  expect(withImport(script, "import 'x';", styleOf(script))).toBe(expected);
});

function withPlugin(text) {
  const script = parseScript('a.ts', text);
  const entry = { keys: ['main', 'plugins'], code: 'x()', as: 'item beside lists' };
  return withEntry(script, configOf(script), entry, styleOf(script));
}

test.each([
  ['export default {}', 'export default { main: { plugins: [x()] } }'],
  ['export default { main: { plugins: [] } }', 'export default { main: { plugins: [x()] } }'],
  [
    "module.exports = { 'main': { a: 1 } }",
    "module.exports = { 'main': { plugins: [x()], a: 1 } }",
  ],
  ['export default { main: { plugins } }', 'export default { main: { plugins: [x(), plugins] } }'],
  [
    'export default { main: { ...a, plugins: [b] } }',
    'export default { main: { ...a, plugins: [x(), b] } }',
  ],
  [
    'const main = {}; export default { main } satisfies C',
    'const main = { plugins: [x()] }; export default { main } satisfies C',
  ],
  ['export const c: C = { main: {\n} }', 'export const c: C = { main: {\n  plugins: [x()],\n} }'],
  [
    'export default defineConfig(async () => { return { main: { // why\r\n\t\ta: 1 } } })',
    'export default defineConfig(async () => { return { main: { // why\r\n\t\tplugins: [x()],\r\n\t\ta: 1 } } })',
  ],
])('a plugin is added to %j', (text, expected) => expect(withPlugin(text)).toBe(expected));

test.each([
  'export default merge(base, {})',
  'export default { main: { ...base } }',
  'export default { main: {}, ...base }',
  'export default { [name]: {} }',
  'export default { main() {} }',
  'export default { main: imported }',
  'export default () => { if (a) return {}; return {} }',
  'export default (main) => ({ main }); const main = {}',
  'let a = {}; export default a',
  'const a = b, b = a; export default a',
  'export const a = {}, b = {}',
])('no plugin is added to %j', (text) => expect(withPlugin(text)).toBeUndefined());

test.each([
  ['<body>\r\n\t</BODY>', '<body>\r\n\t\t<x>\r\n\t</BODY>'],
  ['<body></body><!-- </body> -->', '<body><x></body><!-- </body> -->'],
  ['<p>', '<p>\n<x>\n'],
])('a tag is added to %j', (html, expected) => expect(withTag(html, '<x>')).toBe(expected));
