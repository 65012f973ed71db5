import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { buildSync } from 'esbuild';
import { bin, node, succeed } from './support/commands.js';
import {
  copy,
  install,
  link,
  locked,
  newFolder,
  shared,
  test as base,
} from './support/projects.js';
import { report, unpackaged, writeManifest } from './support/shop-app.js';

const test = base.extend({
  workspace: shared(async ({ scratch, tarball }, use) => {
    const tools = ['webpack@5.114.1', ...['vite', 'react', 'react-dom'].map(locked)];
    await use(await install(scratch, [tarball, ...tools]));
  }),
  story: async ({ workspace }, use) => {
    const folder = newFolder(workspace, 'story');
    fs.cpSync(path.join(import.meta.dirname, 'tested'), folder, { recursive: true });
    writeManifest(folder, { main: 'window.cjs' });
    await use(folder);
  },
});

const PLAYED = {
  seen: {
    text: 'Has Emma',
    saved: [1, 2, 5],
    pages: [0, 1],
    reversed: [2, 1, 2, 1],
    failures: ['INVALID_ARGUMENT', 'Missing', 'TIMEOUT'],
    aborts: ['CANCELLED', 'GONE'],
    isInIframe: false,
    byPath: expect.stringMatching(
      /cannot read app\.eipc in a browser.*registerSchema\({ source }\)/,
    ),
  },
  complaints: [
    expect.stringContaining('Withheld Books'),
    expect.stringContaining('Withheld Scanner'),
    expect.stringContaining('Withheld Reader'),
  ],
};

const show = (scratch, story, url, env) =>
  report(scratch, unpackaged(story), { STORY_URL: `${url}`, ...env });
const builtPage = (story) => pathToFileURL(path.join(story, 'dist/index.html'));

function buildWithEsbuild(story) {
  const { warnings } = buildSync({
    absWorkingDir: story,
    entryPoints: ['story.js'],
    outdir: 'dist',
    bundle: true,
    platform: 'browser',
    loader: { '.eipc': 'text' },
  });
  expect(warnings).toEqual([]);
  copy(story, path.join(story, 'dist'), ['index.html']);
}

const BUILDS = {
  esbuild: buildWithEsbuild,
  async webpack(story) {
    await succeed(story, node('build-with-webpack.cjs'));
    copy(story, path.join(story, 'dist'), ['index.html']);
  },
  async Vite(story) {
    const { stderr } = await succeed(story, bin('vite', 'build', '--base', './'));
    // With the server beside React, a story is past the size at which Vite suggests splitting it.
    expect(stderr.replace(/\[plugin \S+reporter\]\s+\(!\) Some chunks[^]*?Limit\.\s*/, '')).toBe(
      '',
    );
  },
};

for (const [bundler, build] of Object.entries(BUILDS)) {
  test(`a story built by ${bundler} runs in a window with no preload`, async ({
    scratch,
    story,
  }) => {
    await build(story);
    expect(await show(scratch, story, builtPage(story))).toMatchObject(PLAYED);
  });
}

async function expectDevServerToPlay(scratch, workspace, story) {
  const vite = path.join(workspace, 'node_modules/vite/bin/vite.js');
  const server = spawn(process.execPath, [vite, '--host', '127.0.0.1', '--port', '0'], {
    cwd: story,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
  const closed = once(server, 'close');
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    server[name].on('data', (text) => (printed[name] += text));
  try {
    const address = () => /http:\/\/127\.0\.0\.1:\d+\//.exec(printed.stdout)?.[0];
    await expect.poll(address, { timeout: 60_000 }).toBeDefined();
    expect(await show(scratch, story, address())).toMatchObject(PLAYED);
    expect(printed.stderr).toBe('');
  } finally {
    server.kill();
    await closed;
  }
}

test("a story runs under Vite's dev server", ({ scratch, workspace, story }) =>
  expectDevServerToPlay(scratch, workspace, story));

test('and does so where eipc is a linked folder', async ({ scratch, workspace, story }) => {
  copy(path.join(workspace, 'node_modules'), path.join(story, 'packages'), ['eipc']);
  link(path.join(story, 'packages/eipc'), path.join(story, 'node_modules/eipc'));
  await expectDevServerToPlay(scratch, workspace, story);
});

test('in a window with the real preload, fakes take no call', async ({ scratch, story }) => {
  buildWithEsbuild(story);
  expect((await show(scratch, story, builtPage(story), { HAS_PRELOAD: '1' })).seen).toEqual({
    message: expect.stringContaining("This page has eipc's preload"),
    echo: 'real main',
  });
});
