import { EipcError, setRoles, unregisterSchema } from 'eipc/main';
import { withOptions } from 'eipc/renderer';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { open, register } from '../../support/app.js';
import { accountOf, routeOf, server } from '../../support/raw-page.js';
import { meterPorts } from '../../support/stores.js';
import { codeOf, serving, settle, watchProcesses } from '../../support/utility.js';

const SCHEMA = `
  validator Member = AND(origin is "app://main" role is "member")
  subtype DocId = string(maxLength: 20)
  structure Doc { title: string rows: { text: string }[] }
  [RendererAPI] [Validator=Member] [ContextBridge] interface Docs {
    [Store] doc(id: DocId) -> Doc
    rename(id: DocId, title: string)
  }`;

const PASS = (_, next) => next();
const docOf = (title, count = 0) => ({
  title,
  rows: Array.from({ length: count }, (_, at) => ({ text: `row ${at}` })),
});

let reported;
beforeEach(() => vi.stubGlobal('reportError', (reported = vi.fn())));
afterEach(() => vi.unstubAllGlobals());

/** `log` has each start and end of a watcher. */
async function serveDocs(place, { initial = (id) => docOf(id), ...options } = {}) {
  const api = register(SCHEMA, options);
  const app = { api, log: [], reads: [] };
  const implementation = {
    getInitialDocState: (id, call) => (app.reads.push(id), initial(id, call)),
    watchDoc(id, { signal }) {
      app.log.push(`+${id}`);
      signal.addEventListener('abort', () => app.log.push(`-${id}`));
    },
    rename: (id, title) => app.dispatcher().updateDocStore(id, docOf(title)),
  };
  if (place === 'main') {
    const dispatcher = api.Docs.setImplementation(implementation);
    return Object.assign(app, { implementation, dispatcher: () => dispatcher });
  }
  const { dispatchers } = serving({ Docs: implementation });
  app.dispatcher = () => dispatchers.Docs;
  await api.Docs.runIn('entry.js').methods.rename('warm-up', '');
  return app;
}

function member(url = 'app://main/') {
  const page = open(url);
  setRoles(page.webContents, ['member']);
  return { page, Docs: page.connect('Test').Docs };
}

function titlesOf(store) {
  const titles = [];
  return { titles, stop: store.subscribe(({ title }) => titles.push(title)) };
}

describe.each([
  ['in main', 'main', {}],
  ['in main, behind middleware', 'main', { middleware: PASS }],
  ['in a process', 'process', {}],
  ['in a process, through main', 'process', { middleware: PASS }],
])('%s', (_, place, options) => {
  const serve = (more) => serveDocs(place, { ...options, ...more });

  test('each key has its own state, and reaches only those who follow it', async () => {
    const app = await serve();
    const [one, other] = [member(), member()];
    const [a, b] = [titlesOf(one.Docs.doc('a')), titlesOf(other.Docs.doc('__proto__'))];
    await settle();
    app.dispatcher().updateDocStore('a', docOf('first'));
    app.dispatcher().editDocStore('a', (doc) => (doc.title = 'second'));
    await settle();
    expect([a.titles, b.titles]).toEqual([['a', 'first', 'second'], ['__proto__']]);
    const crossed = meterPorts();
    app.dispatcher().updateDocStore('unfollowed', docOf('nobody'));
    await settle();
    expect(crossed()).toBe(0);
    expect(await other.Docs.doc('unfollowed').getState()).toEqual(docOf('nobody'));
  });

  test('an update is a patch, and leaves the identity of what it does not change', async () => {
    const app = await serve({ initial: () => docOf('old', 1000) });
    const states = [];
    member()
      .Docs.doc('a')
      .subscribe((state) => states.push(state));
    await settle();
    const crossed = meterPorts();
    app.dispatcher().updateDocStore('a', docOf('new', 1000));
    await settle();
    expect(crossed()).toBeLessThan(1000);
    expect(states[1].title).toBe('new');
    expect(states[1].rows).toBe(states[0].rows);
  });

  test('the watcher runs from the first follower to the last, and not for a lone read', async () => {
    const app = await serve();
    const [one, other] = [member(), member()];
    await one.Docs.doc('a').getState();
    await settle();
    expect(app.log).toEqual([]);
    const first = titlesOf(one.Docs.doc('a'));
    titlesOf(other.Docs.doc('a'));
    await settle();
    first.stop();
    await settle();
    expect(app.log).toEqual(['+a']);
    other.page.navigate('app://main/next');
    await settle();
    expect(app.log).toEqual(['+a', '-a']);
  });

  test('a listener that comes back at once does not restart the watcher', async () => {
    const app = await serve();
    const store = member().Docs.doc('a');
    titlesOf(store).stop();
    const { stop } = titlesOf(store);
    await settle();
    stop();
    titlesOf(store);
    await settle();
    expect(app.log).toEqual(['+a']);
  });

  test('onStateChange gives no first state, and misses no change during the first read', async () => {
    await serve({ initial: async (id) => (await settle(), docOf(id)) });
    const { Docs } = member();
    const [quiet, heard] = [vi.fn(), vi.fn()];
    Docs.doc('a').onStateChange(quiet);
    Docs.doc('b').onStateChange(heard);
    await Docs.rename('b', 'renamed');
    await vi.waitFor(() => expect(heard.mock.calls).toEqual([[docOf('renamed')]]));
    await settle();
    expect(quiet).not.toHaveBeenCalled();
  });

  test('a dropped key is read anew, and its watcher goes on', async () => {
    const app = await serve();
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    app.dispatcher().updateDocStore('a', docOf('updated'));
    app.dispatcher().dropDocStore('a');
    await settle();
    app.dispatcher().updateDocStore('a', docOf('again'));
    await settle();
    expect(titles).toEqual(['a', 'updated', 'a', 'again']);
    expect(app.log).toEqual(['+a']);
  });

  test('a key that is dropped during its first read is read once more', async () => {
    const answers = [];
    const app = await serve({ initial: () => new Promise((resolve) => answers.push(resolve)) });
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    app.dispatcher().dropDocStore('a');
    answers[0](docOf('before'));
    await settle();
    answers[1](docOf('after'));
    await settle();
    expect(titles.at(-1)).toBe('after');
  });

  test('a read that a drop has overtaken gets no later update, and follows nothing', async () => {
    const answers = [];
    const initial = () => new Promise((resolve, reject) => answers.push({ resolve, reject }));
    const app = await serve({ initial });
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    app.dispatcher().dropDocStore('a');
    await settle();
    answers[1].reject(new EipcError('NOT_FOUND', 'It is gone.'));
    await settle();
    answers[0].resolve(docOf('old'));
    await settle();
    app.dispatcher().updateDocStore('a', docOf('later'));
    await settle();
    expect([titles, app.log]).toEqual([['old'], []]);
    expect(reported.mock.calls.map(([{ code }]) => code)).toEqual(['NOT_FOUND']);
  });

  test('a lone read that a drop has overtaken gives what it found, and no later update', async () => {
    const answer = {};
    const app = await serve({
      initial: () => new Promise((resolve) => (answer.resolve = resolve)),
    });
    const read = member().Docs.doc('a').getState();
    await settle();
    app.dispatcher().dropDocStore('a');
    app.dispatcher().updateDocStore('a', docOf('secret'));
    answer.resolve(docOf('old'));
    expect(await read).toEqual(docOf('old'));
  });

  test('a read that the implementation refuses follows nothing, and spoils it for no other page', async () => {
    const initial = (id, { url }) => {
      if (url.endsWith('guest')) throw new EipcError('FORBIDDEN', 'No.');
      return docOf(id);
    };
    const app = await serve({ initial });
    const owner = titlesOf(member().Docs.doc('a'));
    await settle();
    const guest = titlesOf(member('app://main/guest').Docs.doc('a'));
    await settle();
    app.dispatcher().updateDocStore('a', docOf('secret'));
    await settle();
    expect([owner.titles, guest.titles]).toEqual([['a', 'secret'], []]);
    expect(reported.mock.calls.map(([{ code }]) => code)).toEqual(['FORBIDDEN']);
  });

  test('a lost role ends the following, and its return takes it up again', async () => {
    const app = await serve();
    const { page, Docs } = member();
    const { titles } = titlesOf(Docs.doc('a'));
    await settle();
    setRoles(page.webContents, []);
    await settle();
    app.dispatcher().updateDocStore('a', docOf('hidden'));
    app.dispatcher().updateDocStore('a', docOf('latest'));
    await settle();
    expect([titles, app.log]).toEqual([['a'], ['+a', '-a']]);
    setRoles(page.webContents, ['member']);
    await settle();
    expect([titles, app.log.at(-1)]).toEqual([['a', 'latest'], '+a']);
  });

  test('a key is validated like any argument, in both directions', async () => {
    const app = await serve();
    const { Docs } = member();
    for (const key of ['x'.repeat(21), 7, undefined, {}])
      await expect(Docs.doc(key).getState()).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining('Docs.doc: validation failed at id'),
      });
    for (const method of ['updateDocStore', 'editDocStore', 'dropDocStore'])
      expect(() => app.dispatcher()[method](7, docOf(''))).toThrow('at id: expected string');
    expect(app.reads).toEqual([]);
  });

  test('an optimistic change shows on its own key only, until main has answered', async () => {
    await serve();
    const { Docs } = member();
    const [a, b] = [titlesOf(Docs.doc('a')), titlesOf(Docs.doc('b'))];
    await settle();
    await Docs.doc('a').optimistic(
      (doc) => ({ ...doc, title: 'typed' }),
      Docs.rename('a', 'saved'),
    );
    await settle();
    expect([a.titles.slice(0, 2), a.titles.at(-1), b.titles]).toEqual([
      ['a', 'typed'],
      'saved',
      ['b'],
    ]);
  });

  test('unregistering the module ends the watchers', async () => {
    const app = await serve();
    titlesOf(member().Docs.doc('a'));
    await settle();
    unregisterSchema(app.api);
    await settle();
    // A process is ended as a whole.
    expect(app.log).toEqual(place === 'main' ? ['+a', '-a'] : expect.arrayContaining(['+a']));
  });
});

describe.each(['main', 'process'])('middleware, with the store in %s', (place) => {
  const REFUSALS = {
    'throws first': () => Promise.reject(new EipcError('FORBIDDEN', 'No.')),
    'throws after it has seen the state': async (next) => {
      await next();
      throw new EipcError('FORBIDDEN', 'No.');
    },
    'answers by itself': () => docOf('placeholder'),
  };

  async function guarded(refuse) {
    const rights = { mayRead: true, seen: [] };
    const middleware = ({ member, args }, next) => {
      rights.seen.push([member, ...args]);
      return rights.mayRead ? next() : refuse(next);
    };
    return [await serveDocs(place, { middleware }), rights];
  }

  test.each(Object.entries(REFUSALS))('gives no update where it %s', async (_, refuse) => {
    const [app, rights] = await guarded(refuse);
    rights.mayRead = false;
    app.dispatcher().updateDocStore('a', docOf('secret'));
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    app.dispatcher().updateDocStore('a', docOf('secret too'));
    await settle();
    expect(titles.filter((title) => title !== 'placeholder')).toEqual([]);
    expect(rights.seen).toEqual([['doc', 'a']]);
    expect(app.log.at(-1)).not.toBe('+a');
  });

  test.each(Object.entries(REFUSALS))('ends a following where it later %s', async (_, refuse) => {
    const [app, rights] = await guarded(refuse);
    const store = member().Docs.doc('a');
    const { titles } = titlesOf(store);
    await settle();
    rights.mayRead = false;
    await codeOf(store.getState());
    app.dispatcher().updateDocStore('a', docOf('secret'));
    await settle();
    expect(titles).not.toContain('secret');
    expect(app.log).toEqual(['+a', '-a']);
    rights.mayRead = true;
    await store.getState();
    app.dispatcher().updateDocStore('a', docOf('back'));
    await settle();
    expect(titles.at(-1)).toBe('back');
  });

  test.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ])(
    'is asked again if a drop comes while it decides (followed: %s, updated: %s)',
    async (isFollowed, isUpdated) => {
      let mayRead = true;
      let decided = Promise.resolve();
      const middleware = async ({ url }, next) => {
        const isAllowed = mayRead || !url.endsWith('guest');
        await decided;
        if (!isAllowed) throw new EipcError('FORBIDDEN', 'No.');
        return next();
      };
      const app = await serveDocs(place, { middleware });
      if (isFollowed) titlesOf(member().Docs.doc('a'));
      await settle();
      let decide;
      decided = new Promise((resolve) => (decide = resolve));
      const { Docs } = member('app://main/guest');
      const { titles } = titlesOf(Docs.doc('a'));
      const lone = codeOf(member('app://main/guest').Docs.doc('a').getState());
      await settle();
      mayRead = false;
      app.dispatcher().dropDocStore('a');
      if (isUpdated) app.dispatcher().updateDocStore('a', docOf('secret'));
      await settle();
      decide();
      await settle();
      app.dispatcher().updateDocStore('a', docOf('secret too'));
      await settle();
      expect([titles, await lone]).toEqual([[], 'FORBIDDEN']);
    },
  );

  test('loses no update while it alters the read after a drop', async () => {
    let goOn;
    const [app, rights] = await guarded(async (next) => {
      const doc = await next();
      await new Promise((resolve) => (goOn = resolve));
      return { ...doc, rows: [{ text: 'added' }] };
    });
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    rights.mayRead = false;
    app.dispatcher().dropDocStore('a');
    await settle();
    app.dispatcher().updateDocStore('a', docOf('meanwhile'));
    await settle();
    goOn();
    await settle();
    expect(titles.at(-1)).toBe('meanwhile');
  });

  test('is asked again before a dropped key has its next update sent', async () => {
    const [app, rights] = await guarded(REFUSALS['throws first']);
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    rights.mayRead = false;
    app.dispatcher().dropDocStore('a');
    app.dispatcher().updateDocStore('a', docOf('secret'));
    await settle();
    expect([titles, app.log]).toEqual([['a'], ['+a', '-a']]);
  });
});

test.each([{}, { middleware: PASS }])(
  'followers read again from a restarted process: %o',
  async (options) => {
    const processes = watchProcesses();
    const app = await serveDocs('process', options);
    const { titles } = titlesOf(member().Docs.doc('a'));
    await settle();
    app.dispatcher().updateDocStore('a', docOf('lost'));
    await settle();
    processes[0].kill();
    await vi.waitFor(() => expect(titles).toEqual(['a', 'lost', 'a']));
    app.dispatcher().updateDocStore('a', docOf('restarted'));
    await settle();
    expect(titles.at(-1)).toBe('restarted');
  },
);

test('a read that middleware holds while its process is replaced spoils no other key', async () => {
  const waiting = [];
  const middleware = ({ args: [id] }, next) =>
    id === 'held' && waiting.length === 0
      ? new Promise((resolve) => waiting.push(resolve)).then(next)
      : next();
  const app = await serveDocs('process', { middleware });
  const { Docs } = member();
  const held = codeOf(Docs.doc('held').getState());
  await settle();
  await app.api.Docs.runIn('entry.js').methods.rename('warm-up', '');
  const { titles } = titlesOf(Docs.doc('other'));
  await settle();
  waiting[0]();
  expect(await held).toBe('GONE');
  app.dispatcher().updateDocStore('other', docOf('updated'));
  await settle();
  expect(titles).toEqual(['other', 'updated']);
});

test('a key gives one object, and the copies of withOptions follow it together', async () => {
  const app = await serveDocs('main');
  const { Docs } = member();
  expect(Docs.doc('a')).toBe(Docs.docStore('a'));
  expect(Docs.doc('a')).not.toBe(Docs.doc('b'));
  const cancelled = withOptions(Docs, { signal: AbortSignal.abort() });
  expect(cancelled.doc('a')).toBe(cancelled.doc('a'));
  const { titles } = titlesOf(cancelled.doc('a'));
  await settle();
  expect(await codeOf(cancelled.doc('a').getState())).toBe('CANCELLED');
  app.dispatcher().updateDocStore('a', docOf('still followed'));
  await settle();
  expect(titles).toEqual(['a', 'still followed']);
  expect(reported).not.toHaveBeenCalled();
});

test('getStateSync reads a key, followed or not', async () => {
  const app = await serveDocs('main');
  const { Docs } = member();
  expect(Docs.doc('a').getStateSync()).toEqual(docOf('a'));
  titlesOf(Docs.doc('a'));
  await settle();
  app.dispatcher().updateDocStore('a', docOf('new'));
  expect(Docs.doc('a').getStateSync()).toEqual(docOf('new'));
});

test('another implementation takes the followers over', async () => {
  const app = await serveDocs('main');
  const { page, Docs } = member();
  const { titles } = titlesOf(Docs.doc('a'));
  await settle();
  const own = app.api.Docs.for(page.webContents).setImplementation({
    rename() {},
    getInitialDocState: () => docOf("the window's"),
  });
  app.dispatcher().updateDocStore('a', docOf("the app's"));
  await settle();
  expect([titles, app.log]).toEqual([
    ['a', "the window's"],
    ['+a', '-a'],
  ]);
  own.dispose();
  await settle();
  expect(titles.at(-1)).toBe("the app's");
});

test('a followed key is charged with its initial state, until it is left or updated', async () => {
  const app = await serveDocs('main', { initial: () => docOf('x'.repeat(5_000_000)) });
  const { page, Docs } = member();
  const megabytesHeld = async () => {
    await settle();
    // This confirms what the page has read.
    await Docs.rename('other', '');
    return Math.round(accountOf(page).heldBytes / 1e6);
  };
  const { stop } = titlesOf(Docs.doc('a'));
  titlesOf(Docs.doc('b'));
  expect(await megabytesHeld()).toBe(10);
  stop();
  expect(await megabytesHeld()).toBe(5);
  app.dispatcher().updateDocStore('b', docOf('small'));
  expect(await megabytesHeld()).toBe(0);
});

test("a process's state that middleware shrinks is charged whole, since main keeps it", async () => {
  const initial = () => docOf('x'.repeat(5_000_000));
  const middleware = async ({ member }, next) => (
    await next(),
    member === 'doc' ? docOf('small') : undefined
  );
  await serveDocs('process', { initial, middleware });
  const { page, Docs } = member();
  titlesOf(Docs.doc('a'));
  await settle();
  expect(Math.round(accountOf(page).heldBytes / 1e6)).toBe(5);
});

test.each(['dropDocStore', 'dispose'])(
  '%s is an error for a page that lacks only a dynamic_global',
  async (method) => {
    const { I } = register(`validator Flag = AND(dynamic_global(isOpen))
    [RendererAPI] [Validator=Flag] [ContextBridge] interface I { [Store] doc(id: string) -> string }`);
    const dispatcher = I.setImplementation({ getInitialDocState: (id) => id });
    vi.stubGlobal('isOpen', true);
    open()
      .connect('Test')
      .I.doc('a')
      .subscribe(() => {});
    await settle();
    vi.stubGlobal('isOpen', false);
    dispatcher[method]('a');
    await settle();
    expect(reported.mock.calls.map(([{ code }]) => code)).toEqual(['DENIED']);
  },
);

test('a page with no room for another key is refused, and keeps those that it has', async () => {
  const app = await serveDocs('main', { limits: { maxHeldBytes: 100_000 } });
  const { Docs } = member();
  const { titles } = titlesOf(Docs.doc('0'));
  for (let key = 1; key < 100; key++) await (titlesOf(Docs.doc(`${key}`)), settle());
  expect(app.log.length).toBeLessThan(50);
  expect(reported.mock.calls[0][0].code).toBe('RATE_LIMITED');
  app.dispatcher().updateDocStore('0', docOf('kept'));
  await settle();
  expect(titles).toEqual(['0', 'kept']);
});

test('main keeps an updated key until it is dropped, and an initial state only while it is followed', async () => {
  const app = await serveDocs('main');
  const { Docs } = member();
  const cells = (key) => {
    const route = server.routes.get(routeOf('doc'));
    return route.service.bindings.get(undefined).cells.find(route.id, key);
  };
  const follows = ['read', 'updated'].map((key) => titlesOf(Docs.doc(key)));
  await settle();
  app.dispatcher().updateDocStore('updated', docOf('kept'));
  follows.forEach(({ stop }) => stop());
  await settle();
  expect([cells('read'), cells('updated').updated.value]).toEqual([undefined, docOf('kept')]);
  app.dispatcher().dropDocStore('updated');
  expect(cells('updated')).toBeUndefined();
  expect(() => app.dispatcher().editDocStore('updated', () => {})).toThrow(
    'Call updateDocStore first',
  );
  expect(cells('updated')).toBeUndefined();
});

test('a watcher may update at once, drop as it ends, or throw', async () => {
  const app = await serveDocs('main');
  app.implementation.watchDoc = (id, { signal }) => {
    app.dispatcher().updateDocStore(id, docOf('watched'));
    signal.addEventListener('abort', () => app.dispatcher().dropDocStore(id));
    throw new Error('Oops.');
  };
  const { Docs } = member();
  const { titles, stop } = titlesOf(Docs.doc('a'));
  await settle();
  stop();
  await settle();
  expect(titles).toEqual(['a', 'watched']);
  expect(await Docs.doc('a').getState()).toEqual(docOf('a'));
  expect(console.warn.mock.calls.join()).toContain('Docs.doc: watchDoc threw');
});
