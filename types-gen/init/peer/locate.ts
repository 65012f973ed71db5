import path from 'node:path';
import { readSchemaFile } from '../../../lib/node/schema-files.js';
import { compile } from '../../../lib/schema/compile.js';
import type { Plan } from '../plan.js';
import { packagesOf, readPackageJson } from '../project.js';
import { MARKER } from './generated.js';
import { isFolder, isSource, PEER, type Folders } from './project.js';
import { foldersInScripts } from './scripts.js';
import { foldersInCalls } from './wiring-calls.js';

const { dirname, basename, join, relative } = path.posix;

export const filesUsingPeer = (plan: Plan, files: string[]): string[] =>
  files.filter((file) => isSource(file) && new RegExp(`['"]${PEER}['"]`).test(plan.read(file)!));

/** Whether a folder has a module's shims, which are the user's files from then on. */
export function hasShims(plan: Plan, out: string, module: string): boolean {
  const common = plan.read(`${out}/common/${module}.ts`);
  const browser = plan.read(`${out}/browser/${module}.ts`) ?? '';
  if (common === undefined) return false;
  return common.includes(`../${module}.eipc`) || /['"]eipc(\/main)?['"]/.test(browser);
}

function commonFolder([first, ...rest]: string[]): string {
  let folder = dirname(first!);
  while (folder !== '.' && !rest.every((file) => file.startsWith(`${folder}/`)))
    folder = dirname(folder);
  return folder;
}

/** Where no command names the folders: by what was generated, or by what the app imports. */
function foldersByFiles(plan: Plan, files: string[], usesPeer: boolean): Folders[] {
  const schemas = files
    .filter((file) => file.endsWith('.eipc') && !basename(file).startsWith('.'))
    .map((file) => ({ file, module: compile([readSchemaFile(file)]).modules[0]!.name }));
  const wired = files.flatMap((file) => {
    const [out, module] = [dirname(dirname(file)), basename(file, '.ts')];
    if (!/(^|\/)(browser|common)\/[^/]+\.ts$/.test(file)) return [];
    return files.includes(join(out, MARKER)) || hasShims(plan, out, module)
      ? [{ out, module }]
      : [];
  });
  const imported = (usesPeer && wired.length === 0 ? files.filter(isSource) : []).flatMap((file) =>
    [...plan.read(file)!.matchAll(/['"](\.[^'"\n]*)\/browser\/([\w.]+?)(?:\.js)?['"]/g)].map(
      ([, folder, module]) => ({ out: join(dirname(file), folder!), module }),
    ),
  );
  const found = [...wired, ...imported];
  return found.flatMap(({ out }) => {
    const own = schemas.filter(({ module }) =>
      found.some((each) => each.out === out && each.module === module),
    );
    // Types that were written earlier name their schemas, which tells those from copies.
    const named = own.filter(({ file, module }) =>
      plan.read(`${out}/${module}.eipc.d.ts`)?.includes(JSON.stringify(relative(out, file))),
    );
    const chosen = (named.length > 0 ? named : own).map(({ file }) => file);
    return chosen.length > 0 ? [{ schemas: commonFolder(chosen), out }] : [];
  });
}

/** Each pair of folders that the generator works on, or did before an earlier `eipc init`. */
export function locate(plan: Plan, files: string[]): Folders[] {
  const callers = filesUsingPeer(plan, files);
  const usesPeer = callers.length > 0 || packagesOf(readPackageJson(plan))[PEER] !== undefined;
  const named = [
    ...foldersInScripts(plan),
    ...callers.flatMap((file) => foldersInCalls(file, plan.read(file)!)),
  ].filter(({ schemas }) => isFolder(schemas));
  const found = named.length > 0 ? named : foldersByFiles(plan, files, usesPeer);
  if (found.length === 0 && usesPeer && files.some((file) => file.endsWith('.eipc'))) {
    throw new Error(
      `This project uses ${PEER}, but its output folder was not found. Run the generator once, ` +
        'or add the script "generate-ipc <schemas> <out>" to package.json. Then run eipc init again.',
    );
  }
  return found.filter(({ out }, index) => found.findIndex((each) => each.out === out) === index);
}
