import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { registerSchema } from 'eipc/main';
import { connect, withOptions } from 'eipc/renderer';

const api = registerSchema('served.eipc');
api.Lamp.setImplementation({ level: () => 'Low' });
for (const each of Object.values(api)) each.getDispatcher()?.dispose();
for (const [, each] of Object.entries(api)) assert.equal(each.getDispatcher(), undefined);
assert.deepEqual(Object.keys(api), ['Lamp', 'Fan']);

api.Lamp.setImplementation({ level: () => 'Low' });
api.Fan.setImplementation({ level: () => 'High' });
const page = openPage({ url: 'app://main/' });
for (const module of [connect('Served'), page.connect('Served')]) {
  const levels = Object.values(module).map((each) => withOptions(each, {}).level());
  assert.deepEqual(await Promise.all(levels), ['Low', 'High']);
}
closeAllPages();
