// The part of the tour that shows what an argument can reach.
import fs from 'node:fs';
import path from 'node:path';
import { expect, type ElectronApplication, type Page } from '@playwright/test';

/** As the system does it, since a `File` that a script makes has no path. */
async function drop(page: Page, file: string): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const { x, y } = (await page.getByLabel('Body').boundingBox())!;
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data });
}

export async function showReach(
  app: ElectronApplication,
  [left, right]: [Page, Page],
  userData: string,
  tell: (line: string) => void,
): Promise<void> {
  const dropped = path.join(userData, 'map.txt');
  fs.writeFileSync(dropped, 'Left at the bridge.');
  await drop(left, dropped);
  await expect(right.getByText('Attached: map.txt')).toBeVisible();
  const copy = path.join(userData, 'eipc-demo-notes/3.json.attachments/map.txt');
  expect(fs.readFileSync(copy, 'utf8')).toBe('Left at the bridge.');
  tell('File: main copied a dropped file from its real path, and both windows list it.');

  // The tour opens no browser.
  const opened = await app.evaluateHandle(({ shell }) => {
    const links: string[] = [];
    shell.openExternal = async (link) => void links.push(link);
    return links;
  });
  await right.getByRole('button', { name: 'https://example.com/' }).click();
  await right.getByRole('button', { name: 'file:///etc/hosts' }).click();
  await expect(right.getByRole('alert')).toContainText('a URL that starts with https:');
  expect(await opened.jsonValue()).toEqual(['https://example.com/']);
  tell(
    `URL: the https link opened, and the other got: ${await right.getByRole('alert').textContent()}`,
  );

  const outside = path.join(userData, 'settings.json');
  fs.writeFileSync(outside, '{}');
  const refusal = await left.evaluate(() =>
    window.NotesApp.Notes.remove('../settings.json').catch(({ message }: Error) => message),
  );
  expect([refusal, fs.existsSync(outside)]).toEqual([expect.stringContaining('granted'), true]);
  tell(`Path: a script's remove("../settings.json") got: ${refusal}.`);
}
