// Only Electron's own V8 shows this, and only once its optimiser has run.
import { buildSync } from 'esbuild';
import { projectRoot } from '../setup/shell.js';
import { expect, test } from '../stage/fixture.js';

test('a packet is written as a dense array, also after code has met received ones', async ({
  inMain,
}) => {
  const { outputFiles } = buildSync({
    entryPoints: [`${projectRoot}/lib/wire/packets.ts`],
    bundle: true,
    format: 'cjs',
    write: false,
  });
  const tags = await inMain(({ require, electron }, code) => {
    const file = `${electron.app.getPath('userData')}/packets.cjs`;
    require('node:fs').writeFileSync(file, code);
    const { numberOf, pack } = require(file);
    const { serialize, deserialize } = require('node:v8');
    const packed = () => pack(1, 0, [{ type: 1, id: 1, route: 0, body: { leaves: ['a', 1.5] } }]);
    const received = deserialize(serialize(packed()));
    const seen = new Set();
    for (let round = 0; round < 20; round++) {
      for (let count = 0; count < 20_000; count++) [received, packed()].forEach(numberOf);
      seen.add(String.fromCharCode(serialize(packed())[2]));
    }
    return [...seen];
  }, outputFiles[0].text);
  // V8 starts a dense array with "A", and a sparse one with "a".
  expect(tags).toEqual(['A']);
});
