import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Prettier from 'prettier';
import type { Change, Plan } from './plan.js';

function projectsPrettier(): typeof Prettier | undefined {
  try {
    return createRequire(path.resolve('package.json'))('prettier') as typeof Prettier;
  } catch {
    return undefined;
  }
}

/** A file that Prettier would have changed anyway stays as its author has it. */
async function formatted(
  prettier: typeof Prettier,
  { file, before, after }: Change,
): Promise<string | undefined> {
  const { ignored, inferredParser } = await prettier.getFileInfo(file, {
    ignorePath: '.prettierignore',
  });
  if (after === undefined || ignored || !inferredParser) return undefined;
  const options = {
    ...(await prettier.resolveConfig(file, { editorconfig: true })),
    filepath: file,
  };
  const wasFormatted = before === undefined || (await prettier.check(before, options));
  return wasFormatted ? prettier.format(after, options) : undefined;
}

export async function formatChanges(plan: Plan): Promise<void> {
  const prettier = projectsPrettier();
  if (!prettier) return;
  for (const change of plan.changes) {
    // With a broken config or plugin the text stays as it is, which is valid too.
    const text = await formatted(prettier, change).catch(() => undefined);
    if (text !== undefined) plan.write(change.file, text);
  }
}
