// What would stop a project that is otherwise set up, and is not for a tool to decide.
import { callsOf, stringOf } from './code/script.js';
import { packagesOf } from './project.js';
import type { Setup } from './setup.js';
import { SCHEMA_FILE } from './starter.js';

export function adviseOnInstall({ plan, manifest }: Setup): void {
  if (!packagesOf(manifest).eipc) plan.leaveToUser('Install eipc: package.json does not list it.');
}

/** Which pages to trust is the user's call. */
function adviseOnOrigins({ plan, layout, scripts }: Setup): void {
  const script = layout.main ? scripts.parse(layout.main) : undefined;
  const origins = (script ? callsOf(script.tree, 'loadURL') : [])
    .map(([url]) => stringOf(url) ?? '')
    .flatMap((url) => (URL.canParse(url) ? new URL(url) : []))
    .filter(({ host, hostname }) => host && !['localhost', '127.0.0.1'].includes(hostname))
    .map(({ protocol, host }) => `${protocol}//${host}`)
    .filter((origin) => origin !== layout.origin)
    .map((origin) => `origin is ${JSON.stringify(origin)}`);
  if (origins.length === 0) return;
  plan.leaveToUser(
    `${layout.main} loads pages that OwnPage keeps out. Add those that may call main to its OR(...) in ${SCHEMA_FILE}:`,
    [...new Set(origins)],
  );
}

const BUILDER_FORMATS = ['yml', 'yaml', 'json', 'json5', 'toml', 'js', 'cjs', 'mjs', 'ts'];
const LISTS_FILES = /(^|[{,])\s*["']?files["']?\s*[:=]/m;

/** A bundler takes in all of this by itself. */
function adviseOnShipping({ plan, manifest, layout }: Setup): void {
  if (manifest.devDependencies?.eipc && !manifest.dependencies?.eipc)
    plan.leaveToUser(
      'Move eipc from "devDependencies" to "dependencies", or the packaged app will lack it.',
    );
  const configs = BUILDER_FORMATS.map((format) => plan.read(`electron-builder.${format}`) ?? '');
  const listsFiles =
    manifest.build?.files !== undefined || configs.some((text) => LISTS_FILES.test(text));
  const added = plan.changes.filter(
    ({ before, file }) => before === undefined && !file.endsWith('ts'),
  );
  if (added.length === 0) return;
  if (layout.hasOtherBundler)
    plan.leaveToUser(
      `Ship ${SCHEMA_FILE} and node_modules/eipc in the packaged app, or else follow "Only bundles" in docs/bundling.md of the eipc package.`,
    );
  if (!listsFiles) return;
  plan.leaveToUser(
    'See that electron-builder\'s "files" takes in:',
    added.map(({ file }) => file),
  );
}

export function advise(setup: Setup, isNew: boolean): void {
  adviseOnInstall(setup);
  if (isNew) adviseOnOrigins(setup);
  if (!setup.layout.bundler) adviseOnShipping(setup);
}
