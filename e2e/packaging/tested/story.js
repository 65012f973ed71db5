import { closeAllPages, configureApp, openPage } from 'eipc/testing';
import { registerSchema } from 'eipc';
import { connect, isExposed, withOptions } from 'eipc/renderer';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import source from './app.eipc?raw';
import { book, serveBooks } from './fakes.js';
import { Titles } from './titles.js';

const { Books, Scanner } = connect('Library');
const codeOf = (promise) => promise.catch(({ code }) => code);

function messageOf(work) {
  try {
    work();
  } catch ({ message }) {
    return message;
  }
}

function shown(root, text) {
  return new Promise((resolve) =>
    new MutationObserver(
      () => root.textContent.includes(text) && resolve(root.textContent),
    ).observe(root, { childList: true, characterData: true, subtree: true }),
  );
}

async function play() {
  configureApp({ loadEntry: () => import('./scanner.mjs') });
  // The second time stands for a hot reload.
  registerSchema({ source });
  const api = registerSchema({ source });
  const { aborts } = serveBooks(api);
  api.Scanner.runIn('scanner');
  const page = openPage({ url: 'app://main/' });
  const root = document.getElementById('root');
  flushSync(() => createRoot(root).render(createElement(Titles)));
  const [{ cover, added }, text] = await Promise.all([
    Books.save(book('Emma')),
    shown(root, 'Emma'),
  ]);
  const pages = [];
  for await (const [number] of Books.pages(2)) pages.push(number);
  const seen = {
    text,
    pages,
    saved: [...cover, added.getTime()],
    reversed: [...Books.reverse(cover), ...(await Scanner.scan(cover))],
    failures: [
      await codeOf(Books.save(book(''))),
      await codeOf(Books.find('Kim')),
      await codeOf(withOptions(Books, { timeout: 0 }).wait()),
    ],
    byPath: messageOf(() => registerSchema('app.eipc')),
  };
  await Books.watch();
  openPage({ url: 'app://main/', parent: page });
  const isInIframe = isExposed(Books);
  closeAllPages();
  return { ...seen, isInIframe, aborts };
}

window.seen = play().catch(async ({ message }) => ({ message, echo: await Books.echo('real') }));
