import { isObject } from '../wire/objects.js';
import { readField } from './containers.js';
import { describeChoices } from './leaves.js';
import {
  customSchema,
  isFieldHolder,
  reject,
  runSchema,
  within,
  type Dataset,
  type Run,
  type Schema,
} from './schema-kit.js';

export interface Branch {
  schema: Schema;
  label: string;
  takes: 'fields' | 'array' | 'leaf' | 'anything';
  /** For a structure, its required fields that have a fixed set of values. */
  tags: Map<string, unknown[]>;
}

/** The field that every structure in the union has and that tells most of them apart. */
function findTagKey(branches: Branch[]): string | undefined {
  const structures = branches.filter(({ tags }) => tags.size > 0);
  const variety = (key: string): number =>
    new Set(structures.map(({ tags }) => JSON.stringify(tags.get(key)))).size;
  return [...(structures[0]?.tags.keys() ?? [])]
    .filter((key) => structures.every(({ tags }) => tags.has(key)))
    .sort((a, b) => variety(b) - variety(a))[0];
}

/** Takes the branch that changes the value least, so that an earlier, smaller one drops no data. */
function tryBranches(branches: Branch[], input: unknown, run: Run, expected: string): Dataset {
  const outer = run.trial;
  const trial = (run.trial ??= { changes: 0, results: new Map() });
  const before = trial.changes;
  const nearMisses: Dataset[] = [];
  let best: Dataset | undefined;
  let fewest = Infinity;
  for (const { schema } of branches) {
    trial.changes = 0;
    const result = runSchema(schema, input, run);
    const issue = result.issues?.[0];
    if (!issue && trial.changes < fewest) [best, fewest] = [result, trial.changes];
    else if (issue?.path || issue?.kind === 'validation') nearMisses.push(result);
    if (fewest === 0) break;
  }
  trial.changes = before + (best ? fewest : 0);
  run.trial = outer;
  return best ?? (nearMisses.length === 1 ? nearMisses[0]! : reject(input, expected));
}

export function union(branches: Branch[]): Schema {
  const expected = [...new Set(branches.map(({ label }) => label))].join(' | ');
  const taking = (kind: Branch['takes']): Branch[] =>
    branches.filter(({ takes }) => takes === kind || takes === 'anything');
  const [forFields, forArrays, forLeaves] = [taking('fields'), taking('array'), taking('leaf')];
  const tagKey = findTagKey(branches);
  return customSchema('union', ({ value: input }, run) => {
    let candidates = isFieldHolder(input)
      ? forFields
      : Array.isArray(input)
        ? forArrays
        : forLeaves;
    if (tagKey !== undefined && isFieldHolder(input)) {
      const tag = readField(input, tagKey, tagKey in Object.prototype);
      candidates = candidates.filter(({ tags }) => tags.get(tagKey)?.includes(tag) ?? true);
      if (candidates.length === 0) {
        const choices = branches.flatMap(({ tags }) => tags.get(tagKey) ?? []);
        return within([tagKey], reject(tag, describeChoices(choices)));
      }
    }
    return candidates.length === 1 && candidates !== forLeaves
      ? runSchema(candidates[0]!.schema, input, run)
      : tryBranches(candidates, input, run, expected);
  });
}

/**
 * A named type, built on first use since it may refer to itself. While a union tries branches,
 * each object is judged once against it; otherwise nested unions would take exponential time.
 */
export function named(build: () => Schema): Schema {
  let built: Schema | undefined;
  return customSchema('named', (dataset, run) => {
    const schema = (built ??= build());
    const { value: input } = dataset;
    const { trial } = run;
    if (!trial || !isObject(input)) return schema['~run'](dataset as { value: unknown }, run);
    if (!trial.results.has(schema)) trial.results.set(schema, new Map());
    const results = trial.results.get(schema)!;
    let known = results.get(input);
    if (known) {
      trial.changes += known.changes;
    } else {
      const before = trial.changes;
      known = { dataset: runSchema(schema, input, run), changes: trial.changes - before };
      results.set(input, known);
    }
    return known.dataset;
  });
}
