import { open, register, TAGS, track } from '../../support/app.js';
import { registerSchema } from 'eipc/main';
import { expect, test, vi } from 'vitest';
import { serving, WAYS } from '../../support/utility.js';

test.each(WAYS)('a process serves a late module %s', async (_, options) => {
  const source = 'module First [RendererAPI] [ContextBridge] interface Door { knock() }';
  track(registerSchema({ source })).Door.setImplementation({ knock() {} });
  const page = open();
  await page.connect('First').Door.knock();
  const { dispatchers } = serving({ Work: { tell: () => dispatchers.Work.dispatchTold(1) } });
  const main = register(`${TAGS} interface Work { tell() [Event] told(n: number) }`, options);
  main.Work.runIn('entry');
  const { Work } = page.connect('Test');
  const told = vi.fn();
  Work.onTold(told);
  await Work.tell();
  expect(told.mock.calls).toEqual([[1]]);
});
