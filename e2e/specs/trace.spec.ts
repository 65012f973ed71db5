import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

const LINE =
  /^\[eipc\] (window \d+|main) {2}(\w+ [\w.]+) {2}\d+\.\d ms {2}(\w+) {2}(\d+ B in, )?\d+ B out$/;
const summaryOf = (line) => LINE.exec(line)?.slice(1, 4).join(': ') ?? line;

test('each message of main has one line, with no value in it', async ({ inMain }) => {
  const logs = await inMain(async ({ guardVault, open, run, logs }) => {
    process.env.EIPC_TRACE = '1';
    const { dispatcher } = guardVault();
    const win = await open('app://main/treasure');
    await run(win, async ({ connect }) => {
      for (const { Vault } of [connect('Test'), window.Test]) {
        await Vault.unlock();
        Vault.peek();
        await Vault.ledger.getState();
        for (const coins = Vault.coins(); !(await coins.next()).done;);
      }
    });
    dispatcher.dispatchAlarm('treasure');
    dispatcher.updateLedgerStore('more treasure');
    return logs;
  });
  const calls = [
    'call Vault.unlock: ok',
    'sync Vault.peek: ok',
    'read Vault.ledger: ok',
    'item Vault.coins: sent',
    'stream Vault.coins: ok',
  ];
  expect(logs.map(summaryOf)).toEqual(
    [...calls, ...calls, 'event Vault.alarm: sent', 'update Vault.ledger: sent'].map(
      (each) => `window 1: ${each}`,
    ),
  );
});

for (const validator of ['Own', 'Flag']) {
  test(`the lines of a utility process reach main's log, once (${validator})`, async ({
    inMain,
  }) => {
    const logs = await inMain(async ({ register, open, run, logs, until }, { schema, entry }) => {
      process.env.EIPC_TRACE = '1';
      globalThis.isOn = true;
      const { methods } = register(schema).Work.runIn(entry, { stdio: 'ignore' });
      await run(await open(), async ({ connect, outcome }) => {
        const { Work } = connect('Test');
        Work.onTold(() => {});
        await Work.tell(1);
        Work.markNow('');
        await window.Test.Work.mark('');
        await outcome(Work.fail);
      });
      await methods.marks();
      await until(() => logs.some((line) => line.includes('Work.marks')));
      return logs;
    }, workBehind(validator));
    expect(logs.map(summaryOf)).toEqual([
      'window 1: event Work.told: sent',
      'window 1: call Work.tell: ok',
      'window 1: sync Work.markNow: ok',
      'window 1: call Work.mark: ok',
      'window 1: call Work.fail: error',
      'main: call Work.marks: ok',
    ]);
  });
}
