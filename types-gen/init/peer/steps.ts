// What a migration leaves to the user.
import type { Module } from '../../../lib/schema/model.js';
import type { Plan } from '../plan.js';
import { packagesOf, readPackageJson } from '../project.js';
import { inlineSchema } from './browser-shim.js';
import type { ShimContext } from './code.js';
import { filesUsingPeer } from './locate.js';
import { isSource, PEER, type Folders } from './project.js';
import { scriptsOf } from './scripts.js';

const PRIVATE_IMPORT =
  /\/(_internal\/(browser|preload|renderer|renderer-hooks|common)|common-runtime)\/[\w.]+['"]/;

const shellWord = (text: string): string =>
  /^[\w./@-]+$/.test(text) ? text : JSON.stringify(text);

const typesCommand = ({ schemas, out }: Folders): string =>
  `eipc types ${shellWord(schemas)} --out ${shellWord(out)}`;

/** What is left of the generator. These are listed on each run until they are done. */
export function leaveRemains(plan: Plan, files: string[], all: Folders[]): void {
  const kept = files.filter((file) => isSource(file) && plan.read(file) !== undefined);
  for (const file of filesUsingPeer(plan, kept)) {
    plan.leaveToUser(
      `In ${file}, remove generateWiring() or watchWiring(). Only types are generated now, by this command, which also takes --watch:`,
      all.map(typesCommand),
    );
  }
  for (const file of kept) {
    if (PRIVATE_IMPORT.test(plan.read(file)!))
      plan.leaveToUser(
        `${file} uses the generator's _internal or common-runtime files, which are gone. Use the shims.`,
      );
  }
  for (const [name, script] of scriptsOf(plan)) {
    const deleted = /\b(?:rm|rimraf|del|del-cli|rmdir)\s[^&|;]*/g;
    const paths = (script.match(deleted) ?? []).flatMap((command) => command.split(/[\s"']+/));
    for (const { out } of all) {
      if (paths.some((each) => each.replace(/^\.\/|[/*]+$/g, '') === out))
        plan.leaveToUser(
          `The script "${name}" deletes ${out}, which is source now. Take that out.`,
        );
    }
  }
  if (packagesOf(readPackageJson(plan))[PEER] !== undefined) plan.leaveToUser(`Uninstall ${PEER}.`);
}

const hasEnvironments = ({ declarations }: Module): boolean =>
  [...declarations.values()].some(
    (each) => each.kind === 'validator' && each.branches.some(({ environment }) => environment),
  );

function leaveShipping(plan: Plan, contexts: ShimContext[]): void {
  const { schemas, inlinesSchema, usesWebpack } = contexts[0]!;
  if (inlinesSchema) return;
  const ship = `Main now reads ${schemas} at start-up, from app.getAppPath(). Ship that folder with the app`;
  if (!usesWebpack) return plan.leaveToUser(`${ship}, and eipc too unless main is bundled.`);
  plan.leaveToUser(
    `${ship}, or inline it: add this rule to main's webpack config, and edit each shim.`,
    [
      "{ test: /\\.eipc$/, type: 'asset/source' }",
      ...contexts.flatMap((context) => {
        const { imports, input } = inlineSchema(context);
        const shim = `${context.out}/browser/${context.module.name}.ts`;
        return [`// ${shim}: pass ${input} in place of the path`, ...imports];
      }),
      "// In a .d.ts file\ndeclare module '*.eipc?raw';",
    ].flatMap((text) => text.split('\n')),
  );
}

/** What differs at run time, and no edit can settle. */
export function leaveDifferences(plan: Plan, contexts: ShimContext[]): void {
  leaveShipping(plan, contexts);
  if (contexts.some(({ module }) => hasEnvironments(module))) {
    plan.leaveToUser(
      'Set EIPC_ENV or NODE_ENV where the app is launched, not where it is built. A packaged app is always "production".',
    );
  }
  plan.leaveToUser(
    'Have main import these before it opens a window, also one that it now loads lazily, or the page gets undefined:',
    contexts.map(({ out, module }) => `${out}/browser/${module.name}.ts`),
  );
  plan.leaveToUser(
    'See docs/migrating.md in the eipc package for unit tests and what else differs.',
  );
}
