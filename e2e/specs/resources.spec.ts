import fs from 'node:fs';
import { expect, test } from '../stage/fixture.js';

/** Serves `Desk` from main or from a process, and gives a window with a picked file in its input. */
async function openDesk(stage, place) {
  const { register, require, electron, open, run, grant } = stage;
  const fs = require('node:fs');
  const home = fs.realpathSync(electron.app.getPath('userData'));
  fs.mkdirSync(`${home}/notes`);
  fs.writeFileSync(`${home}/map.png`, 'abc');
  fs.symlinkSync(`${home}/map.png`, `${home}/notes/out.md`);
  const { Desk } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Desk {
    read(note: path(within: "notes")) -> string
    [Sync] readNow(note: path(within: "notes")) -> string
    open(link: url) -> string
    attach(dropped: { all: file[] }) -> unknown }`);
  const implement = (Desk) => {
    const echo = (it) => it;
    Desk.setImplementation({ read: echo, readNow: echo, open: echo, attach: echo });
  };
  const utility = JSON.stringify(require.resolve('eipc/utility'));
  fs.writeFileSync(
    `${home}/desk.cjs`,
    `require(${utility}).serve('Test').then(({ Desk }) => (${implement})(Desk))`,
  );
  if (place === 'main') implement(Desk);
  else Desk.runIn(`${home}/desk.cjs`);
  stage.revoke = grant('notes', `${home}/notes`);
  stage.win = await open('app://main/?body=<input type=file>');
  const devTools = stage.win.webContents.debugger;
  devTools.attach();
  const expression = 'document.querySelector("input")';
  const { result } = await devTools.sendCommand('Runtime.evaluate', { expression });
  await devTools.sendCommand('DOM.setFileInputFiles', {
    objectId: result.objectId,
    files: [`${home}/map.png`],
  });
  await run(stage.win, ({ until }) => until(() => document.querySelector('input').files.length));
  return home;
}

for (const place of ['main', 'a process']) {
  test(`paths and URLs are judged for ${place}, until the grant is revoked`, async ({ inMain }) => {
    const home = await inMain(openDesk, place);
    const use = ({ win, run }) =>
      run(win, async ({ connect, outcome }) => {
        const { read, readNow, open } = connect('Test').Desk;
        const calls = [
          ...['a.md', '../map.png', 'out.md'].flatMap((note) => [
            () => read(note),
            () => readNow(note),
          ]),
          ...['HTTPS://example.com', 'file:///etc/hosts'].map((link) => () => open(link)),
        ];
        return (await Promise.all(calls.map(outcome))).map((each) => each.code ?? each);
      });
    const refused = (count) => Array(count).fill('INVALID_ARGUMENT');
    const links = ['https://example.com/', ...refused(1)];
    expect(await inMain(use)).toEqual([
      ...Array(2).fill(`${home}/notes/a.md`),
      ...refused(4),
      ...links,
    ]);
    await inMain(({ revoke }) => revoke());
    expect(await inMain(use)).toEqual([...refused(6), ...links]);
  });

  test(`${place} gets the path of a picked file, and of none that a script makes`, async ({
    inMain,
  }) => {
    const home = await inMain(openDesk, place);
    const [picked, posing] = await inMain(({ win, run }) =>
      run(win, async ({ connect, outcome }) => {
        const { attach } = connect('Test').Desk;
        const [file] = document.querySelector('input').files;
        const made = Object.assign(new File([file], 'copy.png'), { path: '/etc/hosts' });
        const fake = {
          name: 'a',
          type: '',
          size: 0,
          path: '/etc/hosts',
          [Symbol.toStringTag]: 'File',
        };
        return [await attach({ all: [file, made] }), await outcome(() => attach({ all: [fake] }))];
      }),
    );
    expect(picked.all).toEqual([
      { name: 'map.png', type: 'image/png', size: 3, path: `${home}/map.png` },
      { name: 'copy.png', type: '', size: 3, path: null },
    ]);
    expect(posing.code).toBe('INVALID_ARGUMENT');
  });
}

test('a granted origin holds for an open page, a reload and no other origin @connect', async ({
  inMain,
}) => {
  const seen = await inMain(async ({ guardVault, open, run, grant, web }) => {
    guardVault('Server', 'validator Server = AND(is_main_frame is true origin within "servers")');
    const wins = [await open(`${web()}/`), await open(`${web('localhost')}/`)];
    const unlock = ({ connect, outcome }) =>
      outcome(() => connect('Test').Vault.unlock()).then((each) => each.code ?? each);
    const all = () => Promise.all(wins.map((win) => run(win, unlock)));
    const seen = [await all()];
    const revoke = grant('servers', web());
    seen.push(await all());
    await wins[0].loadURL(`${web()}/again`);
    seen.push(await all());
    revoke();
    return [...seen, await all()];
  });
  expect(seen).toEqual(
    ['NOT_EXPOSED', 'treasure', 'treasure', 'DENIED'].map((own) => [own, 'NOT_EXPOSED']),
  );
});

test("an archive's links lead nowhere, though Electron's fs would follow them", async ({
  inMain,
}) => {
  const home = await inMain(openDesk, 'main');
  const header = Buffer.from(
    JSON.stringify({ files: { 'n.md': { link: '../out.md' } } }).padEnd(48),
  );
  const sizes = new Uint32Array([4, header.length + 8, header.length + 4, header.length]);
  fs.writeFileSync(`${home}/notes/pack.asar`, Buffer.concat([Buffer.from(sizes.buffer), header]));
  const found = await inMain(({ win, run }) =>
    run(win, ({ connect, outcome }) =>
      Promise.all(
        ['pack.asar/n.md', 'pack.asar', 'new.asar'].map((note) =>
          outcome(() => connect('Test').Desk.read(note)),
        ),
      ),
    ),
  );
  expect(found.map((each) => each.code ?? each)).toEqual([
    'INVALID_ARGUMENT',
    `${home}/notes/pack.asar`,
    `${home}/notes/new.asar`,
  ]);
});
