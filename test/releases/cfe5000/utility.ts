import { closeAllPages, configureApp, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { registerSchema, type UtilityHandle } from 'eipc/main';
import { serve, type InUtility } from 'eipc/utility';
import type { ISearchImpl } from './App.eipc.js';

const implementation: InUtility<ISearchImpl> = {
  count: (word, { pageId }) => (pageId === 0 ? -word.length : word.length),
};

async function loadEntry(): Promise<void> {
  const { Search, Theme } = await serve('App');
  assert.equal(Theme.Dark, 'dark');
  Search.setImplementation(implementation);
}

configureApp({ loadEntry });
const search: UtilityHandle<{ count(word: string): Promise<number> }> =
  registerSchema('app.eipc').Search.runIn('search.js');
const { Search } = openPage({ url: 'app://main/' }).connect('App');
assert.deepEqual([await Search.count('abc'), await search.methods.count('ab')], [3, -2]);
search.dispose();
closeAllPages();
