import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Prettier from 'prettier';
import type { Change, Plan } from './plan.js';
import { packagesOf, type PackageJson } from './project.js';

/** One that only came with another package, and has no settings here, says nothing of the style. */
async function projectsPrettier(manifest: PackageJson): Promise<typeof Prettier | undefined> {
  const file = path.resolve('package.json');
  const prettier = createRequire(file)('prettier') as typeof Prettier;
  return packagesOf(manifest).prettier || (await prettier.resolveConfigFile(file))
    ? prettier
    : undefined;
}

/** A file that Prettier would have changed anyway stays as its author has it. */
async function formatted(
  prettier: typeof Prettier,
  { file, before, after, isOurs }: Change,
): Promise<string | undefined> {
  const { ignored, inferredParser } = await prettier.getFileInfo(file, {
    ignorePath: '.prettierignore',
  });
  if (after === undefined || ignored || !inferredParser) return undefined;
  const options = {
    ...(await prettier.resolveConfig(file, { editorconfig: true })),
    filepath: file,
  };
  const wasFormatted = isOurs || (await prettier.check(before ?? '', options));
  return wasFormatted ? prettier.format(after, options) : undefined;
}

export async function formatChanges(plan: Plan, manifest: PackageJson): Promise<void> {
  const prettier = await projectsPrettier(manifest).catch(() => undefined);
  if (!prettier) return;
  for (const change of plan.changes) {
    // With a broken config or plugin the text stays as it is, which is valid too.
    const text = await formatted(prettier, change).catch(() => undefined);
    if (text !== undefined) plan.write(change.file, text);
  }
}
