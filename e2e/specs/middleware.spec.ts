import { expect, test } from '../stage/fixture.js';

test('middleware wraps each admitted call, and what it returns is validated', async ({
  inMain,
}) => {
  const { results, seen } = await inMain(async ({ register, open, run, EipcError }) => {
    const seen = [];
    const log = (call, next) =>
      seen.push(`${call.interface}.${call.member}(${call.args}) ${call.origin}`) && next();
    const guard = async ({ args: [mode] }, next) => {
      if (mode === 'forbid') throw new EipcError('FORBIDDEN', 'FORBIDDEN');
      return mode === 'spoil' ? 'text' : next();
    };
    const { Job } = register(
      `[RendererAPI] [Validator=Own] [ContextBridge] interface Job {
        run(mode: string) -> number [Sync] now() -> number [Store] level() -> number [Stream] flow() -> number }`,
      { middleware: [log, guard] },
    );
    const dispatcher = Job.setImplementation({
      run: () => 1,
      now: () => 2,
      getInitialLevelState: () => 0,
      async *flow() {
        yield 4;
      },
    });
    dispatcher.updateLevelStore(3);
    const results = await run(await open(), async ({ connect, outcome }) => {
      const { Job } = connect('Test');
      const calls = [
        ...['go', 'forbid', 'spoil', 7].map((mode) => () => Job.run(mode)),
        Job.now,
        Job.level.getState,
        () => Job.flow().next(),
      ];
      return (await Promise.all(calls.map(outcome))).map((each) => each.code ?? each.value ?? each);
    });
    return { results, seen };
  });
  expect(results).toEqual([1, 'FORBIDDEN', 'INVALID_RESULT', 'INVALID_ARGUMENT', 2, 3, 4]);
  expect(seen).toEqual(
    ['run(go)', 'run(forbid)', 'run(spoil)', 'now()', 'level()', 'flow()'].map(
      (each) => `Job.${each} app://main`,
    ),
  );
});
