// As an app's unit test would: the implementation is called with its declared arguments alone.
import assert from 'node:assert';
import { createDeck } from './deck.js';
import { Kind } from './ipc/common/Player.js';

const impl = createDeck(() => {});
assert.equal(impl.info(), 'a deck');
assert.equal(impl.info('my'), 'my deck');
assert.equal(impl.flip(Kind.Open), Kind.Closed);
// @ts-expect-error: the lid is required
impl.flip();
