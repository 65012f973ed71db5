// What the bundler needs to know: how to import a schema, and what to put in the preload.
import type { CallExpression, Node } from '@babel/types';
import { configOf, nested, objectAt, withEntry, type Entry } from './code/config.js';
import { importLine, withImport } from './code/imports.js';
import { lastNameOf, nodesIn, parseScript, type Script } from './code/script.js';
import { restyle, type Style } from './code/style.js';
import { sectionOf } from './layouts/electron-vite.js';
import { majorOf } from './project.js';
import type { Setup } from './setup.js';

interface ConfigEdit {
  purpose: string;
  /** Finds the setting, also where the user has added it to a file that cannot be edited. */
  unless: RegExp;
  lines: string[];
  /** The part of the config that the lines go in, if not its top. */
  place?: string;
  edit(script: Script, style: Style): string | undefined;
}

function editConfig({ plan, layout: { config }, scripts }: Setup, change: ConfigEdit): void {
  if (config && change.unless.test(plan.read(config)!)) return;
  const script = config ? scripts.parse(config) : undefined;
  const text = script && change.edit(script, scripts.styleOf(script));
  if (config && scripts.replace(config, text, change.purpose)) return;
  plan.leaveToUser(
    `Add to ${change.place ?? ''}${config ?? "the bundler's config for main"}, for ${change.purpose}:`,
    change.lines,
  );
}

const adding = (entry: Entry, objectIn = configOf): Pick<ConfigEdit, 'lines' | 'edit'> => ({
  lines: [nested(entry)],
  edit: (script, style) => withEntry(script, objectIn(script), entry, style),
});

function addVitePlugin(setup: Setup, section: string[]): void {
  const { layout, scripts } = setup;
  const plugin = adding(
    { keys: [...section, 'plugins'], code: 'eipc()', as: 'item beside lists' },
    layout.mainOptionsIn,
  );
  const line = importLine(
    'eipc/vite',
    '{ eipc }',
    layout.config ? scripts.dialectOf(layout.config).isCommonJs : false,
  );
  editConfig(setup, {
    purpose: 'the plugin that imports the schema and rewrites its types',
    unless: /^(?!\s*(\/\/|\*)).*["']eipc\/vite["']/m,
    lines: [line, ...plugin.lines],
    place: layout.mainOptionsIn && "main's options in ",
    edit(script, style) {
      const isTaken = nodesIn(script.tree).some(
        (node) => node.type === 'Identifier' && node.name === 'eipc',
      );
      const listed = isTaken ? undefined : parseScript(layout.config!, plugin.edit(script, style));
      return listed && withImport(listed, line, style);
    },
  });
}

const TEXT_RULE = "{ test: /\\.eipc$/, type: 'asset/source' }";
const FOR_TEXT_RULE = { purpose: 'the rule that imports the schema as text', unless: /\.eipc\$/ };

/** nextron has no webpack config of the app's, only a function that may change its own. */
function addRuleToNextron(setup: Setup): void {
  const { layout, manifest, scripts } = setup;
  const push = `config.module?.rules?.push(${TEXT_RULE});`;
  if (!layout.config) {
    const start = manifest.type === 'module' ? 'export default' : 'module.exports =';
    const code = `${start} {\n  webpack(config) {\n    ${push}\n    return config;\n  },\n};\n`;
    return scripts.create('nextron.config.js', code, FOR_TEXT_RULE.purpose);
  }
  if (/\bwebpack\s*[:(,]/.test(setup.plan.read(layout.config)!))
    return editConfig(setup, {
      ...FOR_TEXT_RULE,
      lines: [push],
      place: 'the start of the webpack function in ',
      edit: () => undefined,
    });
  const code = `(config) => { ${push} return config; }`;
  editConfig(setup, { ...FOR_TEXT_RULE, ...adding({ keys: ['webpack'], code, as: 'value' }) });
}

export function importSchemas(setup: Setup): void {
  const { bundler, mainOptionsIn } = setup.layout;
  if (bundler === 'vite') addVitePlugin(setup, mainOptionsIn ? ['vite'] : []);
  if (bundler === 'electron-vite') {
    addVitePlugin(setup, ['main']);
    if (/electron-vite\b.* (-w|--watch)\b/.test(String(setup.manifest.scripts?.dev))) return;
    editConfig(setup, {
      purpose: 'a restart of main when the schema changes',
      unless: /\bbuild: {\s*watch:/,
      ...adding({ keys: ['main', 'build', 'watch'], code: '{}', as: 'value' }),
    });
  }
  if (bundler === 'nextron') addRuleToNextron(setup);
  if (bundler === 'webpack')
    editConfig(setup, {
      ...FOR_TEXT_RULE,
      ...adding({ keys: ['module', 'rules'], code: TEXT_RULE, as: 'item' }),
    });
}

const EXCLUDE: Entry = { keys: ['exclude'], code: "'eipc'", as: 'item' };

/** Before version 5 a plugin did what the option does, and it still overrules the option. */
function externalizersOfPreload(script: Script): CallExpression[] {
  const callsIn = (node: Node | undefined): CallExpression[] =>
    (node ? nodesIn(node) : [])
      .filter((each) => each.type === 'CallExpression')
      .filter(({ callee }) => lastNameOf(callee) === 'externalizeDepsPlugin');
  const [own, mains] = ['preload', 'main'].map((name) => callsIn(sectionOf(script, name)));
  if (own!.length > 0) return own!;
  // One that stands outside the sections may reach the preload through a variable.
  return callsIn(script.tree).filter((call) => !mains!.includes(call));
}

/** electron-vite leaves dependencies out of a preload, and a sandboxed one could not load them. */
export function bundleIntoPreload(setup: Setup): void {
  const { manifest, layout } = setup;
  if (layout.bundler !== 'electron-vite' || layout.preloads.length === 0) return;
  if (manifest.devDependencies?.eipc && !manifest.dependencies?.eipc) return;
  const byOption = adding({ ...EXCLUDE, keys: ['preload', 'build', 'externalizeDeps', 'exclude'] });
  editConfig(setup, {
    purpose: 'eipc bundled into the preload, as a sandboxed window needs',
    unless: /\bexclude\b[^\]]*["']eipc["']|\bexternalizeDeps: false/,
    lines: [
      ...byOption.lines,
      `// or, where the preload has it: externalizeDepsPlugin({ ${nested(EXCLUDE)} })`,
    ],
    edit(script, style) {
      const [plugin, ...others] = externalizersOfPreload(script);
      if (others.length > 0) return undefined;
      if (!plugin)
        return majorOf(manifest, 'electron-vite') < 5 ? script.text : byOption.edit(script, style);
      const [options] = plugin.arguments;
      if (options) return withEntry(script, objectAt(script, options), EXCLUDE, style);
      const closing = plugin.end! - 1;
      return (
        script.text.slice(0, closing) +
        restyle(`{ ${nested(EXCLUDE)} }`, style) +
        script.text.slice(closing)
      );
    },
  });
}
