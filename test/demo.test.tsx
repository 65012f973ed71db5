// @vitest-environment happy-dom
import { closeAllPages, configureApp, openPage } from 'eipc/testing';
import path from 'node:path';
import { cleanup, fireEvent, render, screen } from '@testing-library/react';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { App } from '../e2e/demo/page/app.js';
import { MemoryPort } from '../lib/testing/memory-ports.js';
import { project } from './support/project.js';

configureApp({ appPath: 'schemas', loadEntry: () => import('../e2e/demo/search.js') });
const { Editor, serveNotes } = await import('../e2e/demo/notes.js');

const find = (query, ...args) => screen[query](args[0], args[1], { timeout: 30_000 });
const type = async (label, value) =>
  fireEvent.change(await find('findByLabelText', label), { target: { value } });
const click = async (name) => fireEvent.click(await find('findByRole', 'button', { name }));

let page, openExternal;
beforeEach(() => {
  const samples = [
    { title: 'First', body: 'apples https://example.com/a ssh://example.com' },
    { title: 'Second', body: 'more apples' },
  ];
  openExternal = vi.fn();
  onTestFinished(
    serveNotes({ folder: path.join(project().folder, 'notes'), samples, openExternal }),
  );
  page = openPage({ url: 'app://notes/' });
  render(<App />);
});
afterEach(() => {
  cleanup();
  closeAllPages();
});

test('a save shows as an event, and a long title is refused', async () => {
  await type('Title', 'x'.repeat(61));
  await click('Save');
  expect((await find('findByRole', 'alert')).textContent).toContain('a length of at most 60');
  await type('Title', 'Renamed');
  await click('Save');
  expect((await find('findByRole', 'status')).textContent).toBe('Saved “Renamed”');
});

test('only an https link opens', async () => {
  await click('https://example.com/a');
  await click('ssh://example.com');
  expect((await find('findByRole', 'alert')).textContent).toContain('starts with https:');
  expect(openExternal.mock.calls).toEqual([['https://example.com/a']]);
});

test('a star shows before main has it, and stays', async () => {
  const star = await find('findByLabelText', 'Starred');
  fireEvent.click(star);
  expect(star.checked).toBe(true);
  const other = openPage({ url: 'app://notes/' }).connect('NotesApp').Notes;
  const notes = await Promise.all(['2.json', '1.json'].map((id) => other.note(id).getState()));
  expect(notes.map(({ isStarred }) => isStarred)).toEqual([true, false]);
  expect(star.checked).toBe(true);
});

test('a window is sent only the note that it shows', async () => {
  await find('findByDisplayValue', 'First');
  const posted = vi.spyOn(MemoryPort.prototype, 'postMessage');
  const other = openPage({ url: 'app://notes/' });
  await other.connect('NotesApp').Notes.headings.getState();
  expect(JSON.stringify(posted.mock.calls)).not.toContain('apples');
  other.close();
  await click('Second');
  await find('findByDisplayValue', 'more apples');
  expect(JSON.stringify(posted.mock.calls)).not.toContain('example.com');
});

test('a search streams its matches, and can be stopped', async () => {
  await type('Search', 'apples');
  await find('findByText', '2 found');
  await type('Search', 'more');
  fireEvent.click(screen.getByText('Stop'));
  await find('findByText', 'Stopped');
  expect(screen.queryAllByRole('listitem')).toEqual([]);
});

test('main hears the answer to "unsaved changes?"', async () => {
  await type('Body', 'changed');
  await page.connect('NotesApp').Notes.headings.getState();
  for (const [button, expected] of [
    ['Keep editing', false],
    ['Discard and close', true],
  ]) {
    const answer = Editor.for(page.webContents).mayClose();
    await click(button);
    expect(await answer).toBe(expected);
  }
});
