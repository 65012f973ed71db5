import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

const SHELL = `[RendererAPI] [Validator=Own] [ContextBridge] interface Shell {
  [Confirm="Run this command?"] run(command: string) -> string
  ping() -> string
}`;

test('a real dialog opens for one call at a time, and closes when the page cancels or goes', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, until, pause, electron }, schema) => {
    const { dialog } = electron;
    const [shown, ran] = [[], []];
    const show = dialog.showMessageBox;
    const win = await open();
    win.show();
    await until(() => win.isVisible());
    dialog.showMessageBox = (parent, options) => {
      const { message, detail, buttons, defaultId, cancelId } = options;
      const defaults = [buttons[defaultId], buttons[cancelId]];
      const entry = { message, detail, defaults, isModal: parent === win, isOpen: true };
      shown.push(entry);
      return show(parent, options).finally(() => (entry.isOpen = false));
    };
    register(schema).Shell.setImplementation({
      run: (each) => `${ran.push(each)}`,
      ping: () => 'pong',
    });
    await win.loadURL('app://main/');
    const openNow = () => shown.map(({ isOpen }) => isOpen);

    await run(win, ({ connect, withOptions, outcome }) => {
      const { Shell } = connect('Test');
      window.controller = new AbortController();
      const { signal } = window.controller;
      void outcome(() => withOptions(Shell, { signal }).run('ls\nIs this safe?'));
      for (const command of ['second', 'never shown']) void outcome(() => Shell.run(command));
      return Shell.ping();
    });
    await pause(200);
    const stages = [openNow()];
    await run(win, () => window.controller.abort());
    await until(() => shown.length === 2);
    stages.push(openNow());
    await win.loadURL('app://main/next');
    await until(() => !shown[1].isOpen);
    await run(win, ({ connect, outcome }) => void outcome(() => connect('Test').Shell.run('last')));
    await until(() => shown.length === 3);
    win.destroy();
    await until(() => !shown[2].isOpen);
    return { shown, stages, ran };
  }, SHELL);
  expect(result.stages).toEqual([[true], [false, true]]);
  expect(result.ran).toEqual([]);
  expect(result.shown).toEqual(
    ['"ls\\nIs this safe?"', '"second"', '"last"'].map((text) => ({
      message: 'Run this command?',
      detail: `command: ${text}`,
      defaults: ['No', 'No'],
      isModal: true,
      isOpen: false,
    })),
  );
});

test('only the button "Yes" runs the call', async ({ inMain }) => {
  const results = await inMain(async ({ register, open, run, electron }, schema) => {
    // Nothing can press a native button here, so the command names the one to report.
    electron.dialog.showMessageBox = async (...args) => {
      const { buttons, detail } = args.at(-1);
      return {
        response: buttons.findIndex((each) => detail.includes(each)),
        checkboxChecked: false,
      };
    };
    register(schema).Shell.setImplementation({ run: () => 'ran', ping: () => 'pong' });
    return run(await open(), ({ connect }) =>
      Promise.all(
        ['Yes', 'No'].map((each) =>
          connect('Test')
            .Shell.run(each)
            .catch(({ message }) => message),
        ),
      ),
    );
  }, SHELL);
  expect(results).toEqual(['ran', 'Shell.run: the call was not confirmed']);
});

test('a utility process gets only confirmed calls, sync and forged ones too', async ({
  inMain,
}) => {
  const { schema, entry } = workBehind('Own');
  const result = await inMain(
    async ({ register, open, run, pause }, schema, entry) => {
      const asked = [];
      const confirm = (_, { args: [label] }) =>
        asked.push(label) && pause(20).then(() => label.startsWith('yes'));
      const { methods } = register(schema, { confirm }).Work.runIn(entry);
      await run(await open(), async ({ connect, outcome }) => {
        const { Work } = connect('Test');
        for (const label of ['yes', 'no']) {
          await outcome(() => Work.mark(label));
          await outcome(() => Work.markNow(`${label} now`));
        }
      });
      await run(await open('app://main/', { preload: 'hostile' }), async ({ packetOf, call }) => {
        const { token } = window.raw.welcome();
        await window.raw.invoke('eipc:call', [token, 0, 1, 1], packetOf(call(100, 0, 'direct')));
        await window.raw.invoke('eipc:call', [token, 0], packetOf(call(102, 0, 'forged')));
      });
      return { asked, marks: await methods.marks() };
    },
    schema.replace(/mark(Now)?\(/g, '[Confirm="Mark it?"] $&'),
    entry,
  );
  expect(result).toEqual({
    asked: ['yes', 'yes now', 'no', 'no now', 'forged'],
    marks: ['yes', 'yes now'],
  });
});
