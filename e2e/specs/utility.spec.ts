import path from 'node:path';
import { projectRoot } from '../setup/shell.js';
import { expect, test } from '../stage/fixture.js';

const ENTRY = path.join(projectRoot, 'e2e/stage/worker.mjs');
const schemaWith = (validator) => `validator Flag = AND(origin is "app://main" dynamic_global(isOn))
  [RendererAPI] [Validator=${validator}] [ContextBridge] interface Work {
    who() -> { origin: string url: string pageId: number pid: number }
    [Sync] now(n: number) -> number tell(n: number) raise() fail() crash()
    [Stream] flow() -> number [Event] told(n: number) [Store] count() -> number }`;

for (const validator of ['Own', 'Flag']) {
  test(`every kind of member works, and carries on after a crash (${validator})`, async ({
    inMain,
  }) => {
    const result = await inMain(
      async ({ register, open, run, logs }, schema, entry) => {
        globalThis.isOn = true;
        const refusals = [];
        const { Work } = register(schema, { onRefused: ({ code }) => refusals.push(code) });
        const work = Work.runIn(entry);
        const fromMain = await work.methods.who();
        const inPage = await run(await open(), async ({ connect, outcome, until }) => {
          const { Work } = connect('Test');
          const [told, counts, items] = [[], [], []];
          Work.onTold((n) => told.push(n));
          Work.count.subscribe((n) => counts.push(n));
          const first = await Work.who();
          await Work.tell(1);
          const early = [Work.now(2), told.length];
          await Work.raise();
          for await (const item of Work.flow()) items.push(item);
          const plain = [window.Test.Work.now(3), (await window.Test.Work.who()).pid === first.pid];
          const codes = [];
          for (const call of [Work.fail, () => Work.tell('x'), Work.crash])
            codes.push((await outcome(call)).code);
          const second = await Work.who();
          await Work.tell(4);
          await until(() => counts.length === 3);
          return {
            first,
            isNew: second.pid !== first.pid,
            early,
            told,
            counts,
            items,
            plain,
            codes,
          };
        });
        return { fromMain, inPage, refusals, logs, isElsewhere: fromMain.pid !== process.pid };
      },
      schemaWith(validator),
      ENTRY,
    );
    expect(result).toMatchObject({
      isElsewhere: true,
      fromMain: { origin: '', url: '', pageId: 0 },
      refusals: ['INVALID_ARGUMENT'],
      logs: [expect.stringContaining('ended with code 3')],
      inPage: {
        first: { origin: 'app://main', url: 'app://main/', pid: result.fromMain.pid },
        isNew: true,
        early: [2, 2],
        told: [1, 2, 3, 4],
        counts: [0, 1, 0],
        items: [1, 2, 3],
        plain: [3, true],
        codes: ['BUSY', 'INVALID_ARGUMENT', 'GONE'],
      },
    });
  });
}
