// What a server adds to the codecs that it shares with pages.
import type { ResourceRule } from '../../schema/model.js';
import type { Codec, Judge } from '../../values/codecs/codec.js';
import { fileParts } from '../../values/codecs/files.js';
import { Fault, isFieldHolder, thrownWithin } from '../../values/faults.js';
import { RULE, type Shape } from '../../values/shapes/shape.js';
import { put, type Fields } from '../../wire/objects.js';

const ruleOf = (shape: Shape | undefined): ResourceRule | undefined =>
  typeof shape === 'object' && RULE in shape ? shape[RULE] : undefined;

const judging = (codec: Codec, apply: (judge: Judge, sent: unknown) => unknown): Codec => ({
  ...codec,
  read(reader) {
    const sent = codec.read(reader);
    return reader.judge ? apply(reader.judge, sent) : sent;
  },
});

function withJudgedKeys(judge: Judge, rule: ResourceRule, sent: Fields): Fields {
  const output: Fields = {};
  for (const key of Object.keys(sent)) {
    try {
      const judged = judge(rule, key) as string;
      // One of the two values would be lost.
      if (Object.hasOwn(output, judged)) throw new Fault(`no second key for the same ${rule.type}`);
      put(output, judged, sent[key]);
    } catch (error) {
      throw thrownWithin(key, error);
    }
  }
  return output;
}

/** Main may hand a file that it has received to a utility process. The path then stands for the ticket. */
function alsoReceived(codec: Codec): Codec {
  const parts = fileParts();
  return {
    read: codec.read,
    write: (value, writer) =>
      isFieldHolder(value) && 'path' in value
        ? parts.write([value.name, value.type, value.size, value.path], writer)
        : codec.write(value, writer),
  };
}

/** Has the reader's judge, if it has one, decide on each resource. */
export function withResources(shape: Shape, codec: Codec): Codec {
  const rule = ruleOf(shape);
  if (rule) {
    const own = rule.type === 'file' ? alsoReceived(codec) : codec;
    return judging(own, (judge, sent) => judge(rule, sent));
  }
  const keyRule = typeof shape === 'object' && shape.kind === 'record' && ruleOf(shape.key);
  if (!keyRule) return codec;
  return judging(codec, (judge, sent) => withJudgedKeys(judge, keyRule, sent as Fields));
}
