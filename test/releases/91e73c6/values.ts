import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { registerSchema } from 'eipc/main';

registerSchema('app.eipc').Log.setImplementation({
  echo: (value) => (value === 'abort' ? { why: AbortSignal.abort().reason } : value),
});
const { Log } = openPage({ url: 'app://main/' }).connect('App');

for (const value of [{ why: AbortSignal.abort().reason }, 'abort'])
  assert.deepEqual(Object.keys((await Log.echo(value)) as object), ['why']);

const kinds = [new Map([[1, new Set([2n])]]), /a/g, new Date(1), Float32Array.of(1), [undefined]];
assert.deepEqual(await Log.echo(kinds), kinds);
assert.ok((await Log.echo(new RangeError('far'))) instanceof RangeError);
closeAllPages();
