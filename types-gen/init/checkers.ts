// The settings that let the type checker see the types, and keep the linter quiet.
import { OUTPUT_SUFFIX } from '../cli/output-files.js';
import { portablePath } from '../cli/paths.js';
import { tsconfigsLacking, type MissingEntry } from '../cli/tsconfigs.js';
import { parseJson, withItem, withValue } from './code/json.js';
import type { Plan } from './plan.js';

function withEntry(text: string, { key, entry, create }: MissingEntry): string | undefined {
  // A pattern still holds once the module has been renamed.
  const wide = key === 'include' ? entry.replace(/[^/]*$/, `*${OUTPUT_SUFFIX}`) : entry;
  if (!create) return withItem(text, key, wide);
  return Object.entries(create).reduce(
    (last, [name, list]) =>
      withValue(
        last,
        [name],
        list.map((each) => (each === entry ? wide : each)),
      ),
    text,
  );
}

export function includeTypes(plan: Plan, declarations: string, sources: string[]): void {
  for (const missing of tsconfigsLacking(declarations, sources)) {
    const file = portablePath('.', missing.file);
    const text = file.startsWith('../') ? undefined : withEntry(plan.read(file)!, missing);
    if (text) plan.write(file, text, `${declarations} among its files`);
    else plan.leaveToUser(`Add to "${missing.key}" in ${file}:`, [JSON.stringify(missing.entry)]);
  }
}

interface Eslintrc {
  extends?: string | string[];
  rules?: Record<string, unknown>;
}

const RULE = 'import/no-unresolved';
const SETTING = ['error', { ignore: ['^eipc/'] }];

/** eslint-plugin-import's usual resolver does not read a package's `exports`. */
export function quietImportRule(plan: Plan): void {
  for (const file of ['.eslintrc.json', '.eslintrc']) {
    const text = plan.read(file);
    const config = parseJson<Eslintrc>(text);
    if (!text || !config || /eipc|import\/resolver/.test(text)) continue;
    if (!/plugin:import\/(recommended|errors)/.test(String(config.extends))) continue;
    if (config.rules?.[RULE] === undefined)
      plan.write(file, withValue(text, ['rules', RULE], SETTING), `${RULE} told of eipc's entries`);
    else if (!/^(off|0)/.test(String(config.rules[RULE])))
      plan.leaveToUser(`In ${file}, give ${RULE} the option:`, [JSON.stringify(SETTING[1])]);
  }
}

/** Biome has no way to be asked for its style, nor one comment that all its versions obey. */
export function adviseOnBiome(plan: Plan): void {
  const file = ['biome.json', 'biome.jsonc'].find((each) => plan.read(each) !== undefined);
  if (!file || plan.read(file)!.includes('eipc')) return;
  plan.leaveToUser(`Have ${file} pass over the types, then run biome check --write:`, [
    `"files": { "includes": ["**", "!**/*${OUTPUT_SUFFIX}"] }`,
  ]);
}
