// As an app's unit test would: the implementation is called with its declared arguments alone.
import assert from 'node:assert';
import type { CallOptional } from 'eipc/testing';
import { createDeck } from './deck.js';
import { Kind, type IDeckImpl } from './ipc/common/Player.js';

const impl = createDeck(() => {}) as CallOptional<IDeckImpl>;
assert.equal(impl.info(), 'a deck');
assert.equal(impl.info('my'), 'my deck');
assert.equal(impl.flip(Kind.Open), Kind.Closed);
// @ts-expect-error: the lid is required
impl.flip();
