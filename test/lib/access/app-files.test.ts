import { configureApp, openPage } from 'eipc/testing';
import { isExposed } from 'eipc/renderer';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isFileBelow } from '../../../lib/access/app-files.js';
import { register } from '../../support/app.js';

test.each([
  ['file:///opt/app', 'file:///opt/app/a/index.html?x=/../..#/..', true],
  ['file:///opt/app/', 'file:///opt/app//index.html', true],
  ['file:///opt/my%20%5Bapp%5D/caf%C3%A9', 'file:///opt/my%20[app]/café/index.html', true],
  ['file:///opt/100%25', 'file:///opt/100%/index.html', true],
  ['file:///opt/app', 'file:///opt/app/', false],
  ['file:///opt/app', 'file:///opt/app2/index.html', false],
  ['file:///opt/app', 'file:///opt/APP/index.html', false],
  ['file:///opt/app', 'file:///opt/app/../index.html', false],
  ['file:///opt/app', 'file:///opt/app/%2e%2e/index.html', false],
  ['file:///opt/app', 'file:///opt/app/..%2findex.html', false],
  ['file:///opt/app', 'file:///opt/app/%ff.html', false],
  ['file:///opt/app', 'file://server/opt/app/index.html', false],
  ['file:///opt/app', 'file:////opt/app/index.html', false],
  ['file:///opt/app', 'app:///opt/app/index.html', false],
])('below %s is %s: %s', (folder, url, expected) =>
  expect(isFileBelow(folder, url, false)).toBe(expected),
);

test.each([
  ['C:\\Apps\\Kit', 'file:///c:/apps/KIT/index.html', true],
  ['\\\\server\\share\\app', 'file://SERVER/share/app/index.html', true],
  ['\\\\server\\share\\app', 'file://other/share/app/index.html', false],
  ['C:\\Apps\\Kit', 'file:///D:/Apps/Kit/index.html', false],
  ['C:\\Apps\\Kit', 'file:///C:/Apps/\u212ait/index.html', false],
  ['C:\\Apps\\Kit', 'file:///C:/Apps/Kit/..%5cindex.html', false],
  ['C:\\Apps\\Kit', 'file:///C:/Apps/Kit/..%20/index.html', false],
])("by Windows' rules, below %s is %s: %s", (folder, url, expected) =>
  expect(isFileBelow(pathToFileURL(folder, { windows: true }).href, url, true)).toBe(expected),
);

describe('is_app_file', () => {
  /** Gives the test for a page at a path in a new folder. */
  function appIn(appPath, manifests = {}, isPackaged = false) {
    const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eipc-')));
    onTestFinished(() => fs.rmSync(root, { recursive: true }));
    for (const [folder, manifest] of Object.entries(manifests)) {
      fs.mkdirSync(path.join(root, folder), { recursive: true });
      fs.writeFileSync(path.join(root, folder, 'package.json'), JSON.stringify(manifest));
    }
    configureApp({ appPath: path.join(root, appPath), isPackaged });
    register(
      'validator F = is_app_file is true [RendererAPI] [Validator=F] [ContextBridge] interface I { a() }',
    );
    const admits = (file, origin = undefined) =>
      isExposed(
        openPage({ url: pathToFileURL(path.join(root, file)).href, origin }).connect('Test').I,
      );
    return { root, admits };
  }

  test.each([
    ['app', { app: { main: 'out/main/index.js' }, '.': { main: 'app/x.js' } }, 'app'],
    ['app', { app: {} }, 'app'],
    ['app/out/main', { app: { main: './out/main/index.js' } }, 'app'],
    ['app/out/main', { app: { main: 'out/main' }, 'app/out': { type: 'module' } }, 'app'],
    ['app/.webpack/x64/main', { app: { main: '.webpack/main' } }, 'app'],
    ['home/try', { home: { main: 'index.js' } }, 'home/try'],
    ['home/try', { home: {} }, 'home/try'],
  ])('at %s with %j, the folder is %s', (appPath, manifests, folder) => {
    const { admits } = appIn(appPath, manifests);
    expect([admits(`${folder}/index.html`), admits(`${folder}/../index.html`)]).toEqual([
      true,
      false,
    ]);
  });

  test('a packaged app has its archive and what is unpacked from it, and nothing above', () => {
    const { admits } = appIn('r/app.asar', { '.': { main: 'r/index.js' } }, true);
    const files = ['r/app.asar/a.html', 'r/app.asar.unpacked/a.html', 'r/a.html', 'a.html'];
    expect(files.map((file) => admits(file))).toEqual([true, true, false, false]);
  });

  test('an app behind a link is found by either path', () => {
    const { root, admits } = appIn('link', { real: {} });
    fs.symlinkSync(path.join(root, 'real'), path.join(root, 'link'), 'junction');
    expect(['link/a.html', 'real/a.html'].map((file) => admits(file))).toEqual([true, true]);
  });

  test('a sandboxed page fails, and so does one of another scheme', () => {
    expect(appIn('app').admits('app/a.html', 'null')).toBe(false);
    expect(isExposed(openPage({ url: 'app://main/' }).connect('Test').I)).toBe(false);
  });

  test('the log names the file and the folder', () => {
    appIn('app').admits('other/a.html');
    expect(console.warn.mock.calls[0][1]).toMatch(
      /is_app_file is true failed, since the page was loaded from "file:.*other\/a.html", outside the app's folder "file:.*\/app"/,
    );
  });
});
