import fs from 'node:fs';
import type { Metafile } from 'esbuild';

/** Bundled packages' licences ask to travel with their code. */
export function notices(metafiles: Metafile[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .map((folder) => {
      const licence = fs.readdirSync(folder).find((file) => /^licen[sc]e/i.test(file))!;
      return `${folder.split('node_modules/').at(-1)}\n\n${fs.readFileSync(`${folder}/${licence}`, 'utf8')}`;
    })
    .join('\n\n');
}
