import { parseArgs } from 'node:util';
import { suggestOrList } from '../../lib/schema/suggest.js';
import { check } from './check.js';
import { EXIT, UsageError } from './exit.js';
import { printError } from './print.js';
import { types } from './types.js';
import { watch } from './watch.js';

declare const PACKAGE_VERSION: string;

const HELP = `Usage:
  eipc init [--dry-run]
      Set up the Electron app in this folder.
      --dry-run   Show the changes, and make none.
  eipc draft [--out file]
      Write a first schema for the app's hand-written IPC.
      --out file  Write to this file, not to app.eipc.
  eipc types [schema...] [--out dir] [--watch] [--check]
      Write <module>.eipc.d.ts for each module.
      --out dir   Write to this folder, not beside the schema.
      --watch     Write again whenever a schema changes.
      --check     Write nothing, and fail if the types are stale.
  eipc check [schema...] [--strict]
      Report problems.
      --strict    Fail on warnings too.
  eipc lsp --stdio
      Serve an editor over the Language Server Protocol.
  eipc --help | --version

A schema is a file or a folder. With none named: schemas/, else the .eipc files here.
Exit code: 0 if all is well, 1 for problems in a schema, 2 for a wrong call.`;

const FLAGS = new Map([
  ['init', ['dry-run']],
  ['draft', ['out']],
  ['types', ['out', 'watch', 'check']],
  ['check', ['strict']],
  // VS Code's client adds its process id.
  ['lsp', ['stdio', 'clientProcessId']],
]);

function readCall(args: string[]): {
  command?: string;
  schemas: string[];
  flags: Record<string, unknown>;
} {
  const options = {
    out: { type: 'string' },
    clientProcessId: { type: 'string' },
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const;
  const { positionals, values } = parseArgs({ args, options, strict: false });
  return { command: positionals[0], schemas: positionals.slice(1), flags: values };
}

function checkCall(command: string | undefined, flags: Record<string, unknown>): void {
  const known = FLAGS.get(command ?? '');
  if (command === undefined)
    throw new UsageError('Name a command: init, draft, types, check or lsp.');
  if (!known)
    throw new UsageError(
      `Unknown command "${command}".${suggestOrList(command, [...FLAGS.keys()])}`,
    );
  for (const [flag, value] of Object.entries(flags)) {
    if (!known.includes(flag)) {
      throw new UsageError(
        `eipc ${command} has no option --${flag}.${suggestOrList(
          `--${flag}`,
          known.map((each) => `--${each}`),
        )}`,
      );
    }
    if (flag === 'out' && (typeof value !== 'string' || !/^[^-]/.test(value)))
      throw new UsageError(`--out needs a ${command === 'draft' ? 'file' : 'folder'}.`);
    if (flag !== 'out' && flag !== 'clientProcessId' && value !== true)
      throw new UsageError(`--${flag} takes no value.`);
  }
  if (flags.watch && flags.check) throw new UsageError('--watch and --check cannot be combined.');
  if (command === 'lsp' && !flags.stdio) throw new UsageError('The language server needs --stdio.');
}

async function run(args: string[]): Promise<number> {
  const { command, schemas, flags } = readCall(args);
  if (flags.help || flags.version) {
    console.log(flags.help ? HELP : PACKAGE_VERSION);
    return EXIT.ok;
  }
  checkCall(command, flags);
  if (command === 'lsp') {
    await import('../lsp/index.js');
    return EXIT.ok;
  }
  if ((command === 'init' || command === 'draft') && schemas.length > 0)
    throw new UsageError(`eipc ${command} takes no path. Run it in the folder of your app.`);
  if (command === 'draft') {
    const { draft } = await import('../draft/index.js');
    return draft(flags.out as string | undefined);
  }
  if (command === 'init') {
    const { init } = await import('../init/index.js');
    return init(flags['dry-run'] === true);
  }
  if (command === 'check') return check(schemas, flags.strict === true);
  const options = { out: flags.out as string | undefined, check: flags.check === true };
  return flags.watch ? watch(schemas, () => types(schemas, options)) : types(schemas, options);
}

/** Gives the exit code. */
export async function runCommand(args: string[]): Promise<number> {
  try {
    return await run(args);
  } catch (error) {
    const isUsage = error instanceof UsageError;
    printError(`${(error as Error).message}${isUsage ? '\nRun eipc --help for usage.' : ''}`);
    return isUsage ? EXIT.wrongCall : EXIT.problems;
  }
}
