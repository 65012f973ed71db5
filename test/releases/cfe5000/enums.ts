import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { registerSchema } from 'eipc/main';
import { connect } from 'eipc/renderer';
import type * as App from './App.eipc.js';

const api = registerSchema('app.eipc');
const { Theme } = api;
const themes: App.Theme[] = Object.values(Theme);
assert.deepEqual(themes, ['Light', 'dark']);
assert.ok('Theme' in api && Object.isFrozen(api.Theme));

const page = openPage({ url: 'app://main/' });
const { Theme: inPage } = connect('App');
const dark: 'dark' = inPage.Dark;
assert.equal(dark, 'dark');
assert.equal(page.connect('App', { absent: 'undefined' }).Theme?.Light, 'Light');
closeAllPages();
