import { expect, test } from '../stage/fixture.js';

test('to and except pick windows and frames, and pass over those that are closed or denied', async ({
  inMain,
}) => {
  const { heard, mistake } = await inMain(async ({ register, open, run, once, outcome }) => {
    const { News } = register(`validator Any = href startsWith "app://main/in/"
      [RendererAPI] [Validator=Any] [ContextBridge] interface News { [Event] told(text: string) share() sync() }`);
    const dispatcher = News.setImplementation({
      share: ({ sender }) => dispatcher.except(sender).dispatchTold('shared'),
      sync() {},
    });
    const a = await open('app://main/in/?body=<iframe src="/in/child"></iframe>', {
      nodeIntegrationInSubFrames: true,
    });
    const [b, denied, closing] = [
      await open('app://main/in/'),
      await open('app://main/in/'),
      await open('app://main/in/'),
    ];
    const [child] = a.webContents.mainFrame.frames;
    const pages = { a, child, b, denied };
    for (const page of Object.values(pages)) {
      await run(page, ({ connect }) => {
        window.heard = [];
        connect('Test').News.onTold((text) => window.heard.push(text));
        return connect('Test').News.sync();
      });
    }
    const moved = once(denied.webContents, 'did-navigate-in-page');
    await run(denied, () => history.pushState(null, '', '/out'));
    await moved;
    const closed = [closing.webContents, closing.webContents.mainFrame];
    const destroyed = once(closed[0], 'destroyed');
    closing.destroy();
    await destroyed;

    dispatcher.to(a.webContents).dispatchTold('window');
    dispatcher.to(child).dispatchTold('frame');
    dispatcher.to([b.webContents, denied.webContents, ...closed]).dispatchTold('several');
    dispatcher.except([a.webContents.mainFrame, ...closed]).dispatchTold('rest');
    dispatcher.dispatchTold('all');
    await run(b, ({ connect }) => connect('Test').News.share());

    await run(denied, () => history.pushState(null, '', '/in/'));
    const heard = {};
    for (const [name, page] of Object.entries(pages))
      heard[name] = await run(page, ({ connect }) =>
        connect('Test')
          .News.sync()
          .then(() => window.heard),
      );
    return { heard, mistake: await outcome(() => dispatcher.to(a)) };
  });
  expect(heard).toEqual({
    a: ['window', 'all', 'shared'],
    child: ['window', 'frame', 'rest', 'all', 'shared'],
    b: ['several', 'rest', 'all'],
    denied: [],
  });
  expect(mistake.message).toContain('Pass win.webContents rather than the window');
});
