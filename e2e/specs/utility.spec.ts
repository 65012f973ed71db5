import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

for (const validator of ['Own', 'Flag']) {
  test(`every kind of member works, and carries on after a crash (${validator})`, async ({
    inMain,
  }) => {
    const result = await inMain(async ({ register, open, run, logs }, { schema, entry }) => {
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
    }, workBehind(validator));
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

test('a direct call is answered while main is blocked', async ({ inMain }) => {
  const wasAnswered = await inMain(
    async ({ register, open, run, require, electron }, { schema, entry }) => {
      const fs = require('node:fs');
      const [blocked, answered] = ['blocked', 'answered'].map(
        (name) => `${electron.app.getPath('userData')}/${name}`,
      );
      register(schema).Work.runIn(entry);
      const prepare = async ({ connect }, blocked, answered) => {
        const { Work } = connect('Test');
        await Work.who();
        void Work.awaitFile(blocked)
          .then(Work.who)
          .then(() => Work.writeFile(answered));
      };
      await run(await open(), prepare, blocked, answered);
      fs.writeFileSync(blocked, '');
      for (const end = Date.now() + 20_000; Date.now() < end;)
        if (fs.existsSync(answered)) return true;
      return false;
    },
    workBehind('Own'),
  );
  expect(wasAnswered).toBe(true);
});

for (const validator of ['Own', 'Flag']) {
  test(`a page's first event and last calls are not lost (${validator})`, async ({ inMain }) => {
    const result = await inMain(async ({ register, open, run, until }, { schema, entry }) => {
      globalThis.isOn = true;
      const { methods } = register(schema).Work.runIn(entry);
      const sayGoodbye = ({ connect }, label) =>
        addEventListener('pagehide', () => {
          const { Work } = connect('Test');
          void Work.mark(`${label} 1`);
          Work.markNow(`${label} 2`);
          void Work.mark(`${label} 3`);
        });
      const win = await open();
      // The first of these calls is what starts the process.
      for (const label of ['cold', 'warm']) {
        await run(win, sayGoodbye, label);
        // On the way to another origin, main hears that the page has gone before these calls come.
        await win.loadURL(label === 'cold' ? 'app://main/next' : 'app://other/');
        await until(async () => (await methods.marks()).includes(`${label} 3`));
      }
      await win.loadURL('app://main/');
      await run(win, ({ connect }) => {
        window.told = [];
        connect('Test').Work.onTold((n) => window.told.push(n));
      });
      await methods.tell(1);
      const told = await run(win, ({ connect }) =>
        connect('Test')
          .Work.who()
          .then(() => window.told),
      );
      return { marks: await methods.marks(), told };
    }, workBehind(validator));
    expect(result).toEqual({
      marks: ['cold 1', 'cold 2', 'cold 3', 'warm 1', 'warm 2', 'warm 3'],
      told: [1],
    });
  });
}
