import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyTree, diff } from '../../../lib/main/diff.js';
import { pack, toPacket, unpack } from '../../../lib/wire/codec.js';
import { Outbox } from '../../../lib/wire/outbox.js';
import { applyPatch } from '../../../lib/wire/patch.js';
import { cloneable, fingerprint, plainData, settings, timeout } from '../../support/properties.js';

const cross = (message) => unpack(structuredClone(toPacket(pack(message))))[0];

test('the compact path gives what structured clone gives', { timeout }, () => {
  const property = fc.property(fc.array(cloneable, { maxLength: 3 }), (parts) => {
    expect(fingerprint(cross(parts))).toBe(fingerprint(structuredClone(parts)));
  });
  fc.assert(property, settings);
});

test('plain data takes the compact path', { timeout }, () => {
  fc.assert(
    fc.property(plainData, (value) => typeof toPacket(pack([value])) === 'string'),
    settings,
  );
});

test('coalesced messages arrive whole and in order', { timeout }, () => {
  const property = fc.property(fc.array(fc.array(cloneable, { maxLength: 2 })), (messages) => {
    const arrived = [];
    const outbox = new Outbox(
      (packet) => arrived.push(...unpack(structuredClone(packet))),
      () => {},
    );
    for (const message of messages) outbox.post(pack(message));
    outbox.endTurn();
    expect(arrived.map((each) => fingerprint(each))).toEqual(
      messages.map((each) => fingerprint(structuredClone(each))),
    );
  });
  fc.assert(property, settings);
});

const edited = fc
  .tuple(
    fc.array(plainData, { maxLength: 30 }),
    fc.array(fc.tuple(fc.nat(30), fc.nat(12), fc.array(plainData, { maxLength: 3 })), {
      maxLength: 3,
    }),
  )
  .map(([items, edits]) => [
    { items },
    {
      items: edits.reduce((list, [at, count, added]) => list.toSpliced(at, count, ...added), items),
    },
  ]);

test('a patch turns one state into the other, and leaves the first alone', { timeout }, () => {
  const property = fc.property(fc.oneof(fc.tuple(plainData, plainData), edited), (states) => {
    const [before, after] = states.map((state) => copyTree(state));
    const original = fingerprint(before);
    expect(fingerprint(applyPatch(before, cross([diff(before, after)])[0], (value) => value))).toBe(
      fingerprint(after),
    );
    expect(fingerprint(before)).toBe(original);
  });
  fc.assert(property, settings);
});
