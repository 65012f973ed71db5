// A seed drives a random app, and the checks watch every step.
//
//   SIMULATION_MINUTES=30   goes on for that long, with fresh seeds
//   PROPERTY_SEED, PROPERTY_RUNS   repeat or widen the seeded run
//   SIMULATION_RULE=call-order   checks that rule alone
//   SIMULATION_RUN='{...}'   plays the run that a failure printed, and shows each message
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settings } from '../support/properties.js';
import { FORGERIES } from './adapter.js';
import { RULES } from './checks/index.js';
import { simulate } from './simulation.js';
import { anyRun, describeRun, STEPS } from './steps.js';

const { SIMULATION_MINUTES, SIMULATION_RULE: only, SIMULATION_RUN, PROPERTY_RUNS } = process.env;
const RUNS = Number(PROPERTY_RUNS ?? 600);
const NO_TIMEOUT = { timeout: 0 };

const WAYS = ['main', 'a process, directly', 'a process, through main'];
const each = (prefix, names) => names.map((name) => `${prefix} ${name}`);
const EXPECTED = [
  ...each('step', Object.keys(STEPS)),
  ...each('forge', Object.keys(FORGERIES)),
  ...each('rule', RULES),
  ...['method', 'sync', 'stream'].flatMap((kind) => each(`${kind} in`, WAYS)),
  ...each('result of', ['method', 'sync', 'stream', 'read', 'syncRead', 'question']),
  ...each('error', ['OWN', 'DENIED', 'GONE', 'CANCELLED', 'TIMEOUT']),
  ...each('error', ['RATE_LIMITED', 'NO_IMPLEMENTATION', 'NOT_YOURS']),
  ...each('megabytes kept in', ['main', 'a process']),
  'a value that waited in a server',
  'a queued event that waited',
  'an interface that the page was not given',
  "a page's last call",
  'a restart',
  'a forger cut off',
  'an overdrawn page cut off',
];

/** Gives what the runs have reached. */
async function search(seed) {
  const reached = new Set();
  const property = fc.asyncProperty(anyRun, (run) => simulate(run, { reached, only }));
  const result = await fc.check(property, { seed, numRuns: RUNS, unbiased: true });
  if (!result.failed) return reached;
  const [run] = result.counterexample;
  const lines = [
    result.errorInstance.message,
    `PROPERTY_SEED=${seed} fails in run ${result.numRuns}. The shortest run that fails:`,
    describeRun(run),
    `SIMULATION_RUN='${JSON.stringify(run).replaceAll("'", '\\u0027')}'`,
  ];
  throw new Error(lines.join('\n'), { cause: result.errorInstance });
}

if (SIMULATION_RUN) {
  test('the given run', () =>
    simulate(JSON.parse(SIMULATION_RUN), {
      only,
      log: (line) => process.stdout.write(`${line}\n`),
    }));
} else if (SIMULATION_MINUTES) {
  test('random apps keep every promise, with fresh seeds', NO_TIMEOUT, async () => {
    const end = Date.now() + Number(SIMULATION_MINUTES) * 60_000;
    let runs = 0;
    for (; Date.now() < end; runs += RUNS) await search(Math.floor(Math.random() * 2 ** 31));
    console.log(`${runs} runs passed.`);
  });
} else {
  test('random apps keep every promise, and reach every step and outcome', NO_TIMEOUT, async () => {
    const reached = await search(settings.seed);
    expect(EXPECTED.filter((what) => !reached.has(what))).toEqual([]);
  });
}
