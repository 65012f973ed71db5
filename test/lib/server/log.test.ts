import { closeAllPages, openPage } from 'eipc/testing';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { format } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';

function start() {
  const lines = [];
  vi.spyOn(console, 'warn').mockImplementation((...args) => lines.push(format(...args)));
  const api = registerSchema({
    source: `module Log validator V = origin is "app://main"
    [RendererAPI] [Validator=V] [ContextBridge] interface Files { open(name: string) }`,
  });
  onTestFinished(() => (closeAllPages(), unregisterSchema(api)));
  return { lines, ...api };
}

test.each([(text) => new Error(text), (text) => text])(
  "a page's text in what is thrown stays text in the log: %#",
  async (wrap) => {
    const { lines, Files } = start();
    Files.setImplementation({ open: (name) => Promise.reject(wrap(name)) });
    const page = openPage({ url: 'app://main/' }).connect('Log');
    await expect(page.Files.open('\x1b[2J\n[eipc] forged')).rejects.toThrow();
    expect(lines.join('\n')).toContain('\ufffd[2J\n  [eipc] forged');
  },
);

test("a withheld page's query and fragment are not logged", () => {
  const { lines } = start();
  openPage({ url: 'https://example.com/sign-in?token=secret#secret' });
  expect(lines).toEqual([expect.stringContaining('from "https://example.com/sign-in":')]);
});
