// Clicks through the demo as a user would, and throws if anything is not as told.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { _electron, expect, type ElectronApplication, type Page } from '@playwright/test';
import { electronFlags } from '../setup/electron.js';
import { showReach } from './tour-reach.js';

/**
 * Playwright waits for ever if it attaches to a window while an iframe there is changing process.
 * So this entry holds the demo's windows back until Playwright is attached.
 */
const HELD_ENTRY = `import { app } from 'electron';
const attached = new Promise((resolve) => (globalThis.startDemo = resolve));
const ready = app.whenReady();
app.whenReady = () => attached.then(() => ready);
`;

function heldBack(main: string): string {
  const entry = path.join(path.dirname(main), 'held.mjs');
  fs.writeFileSync(entry, `${HELD_ENTRY}await import('./${path.basename(main)}');\n`);
  return entry;
}

/** Puts the windows side by side, with a canvas in one of them. */
async function saveScreenshot(pages: [Page, Page], file: string): Promise<void> {
  const shots = await Promise.all(pages.map(async (page) => [...(await page.screenshot())]));
  const dataUrl = await pages[0].evaluate(async (pngs) => {
    const gap = 20;
    const images = await Promise.all(
      pngs.map((bytes) => createImageBitmap(new Blob([new Uint8Array(bytes)]))),
    );
    const { width, height } = images[0]!;
    const canvas = Object.assign(document.createElement('canvas'), {
      width: 2 * width + 3 * gap,
      height: height + 2 * gap,
    });
    const context = canvas.getContext('2d')!;
    context.fillStyle = '#c9cddb';
    context.fillRect(0, 0, canvas.width, canvas.height);
    images.forEach((image, index) => context.drawImage(image, gap + index * (width + gap), gap));
    return canvas.toDataURL();
  }, shots);
  fs.writeFileSync(file, Buffer.from(dataUrl.split(',')[1]!, 'base64'));
}

async function walkThrough(
  app: ElectronApplication,
  userData: string,
  screenshot: string,
  tell: (line: string) => void,
): Promise<void> {
  await app.evaluate('globalThis.startDemo()');
  await expect.poll(() => app.windows().length, { timeout: 30_000 }).toBe(2);
  const [left, right] = app.windows() as [Page, Page];
  const save = left.getByRole('button', { name: 'Save' });

  await expect(right.getByLabel('Title')).toHaveValue('Welcome', { timeout: 30_000 });
  await left.getByLabel('Title').fill('Hello from the left');
  await save.click();
  await expect(right.getByLabel('Title')).toHaveValue('Hello from the left');
  tell('Store: a note saved in one window shows in the other.');
  await expect(right.getByRole('status')).toHaveText('Saved “Hello from the left”');
  tell(`Event: the other window heard ${await right.getByRole('status').textContent()}.`);

  await left.getByLabel('Starred').check();
  await expect(right.getByLabel('Starred')).toBeChecked();
  tell('Optimistic: a star shows at once in its own window, and then in the other.');

  await right.getByRole('button', { name: 'Groceries' }).click();
  await expect(right.getByLabel('Body')).toHaveValue(/^Lemons/);
  await expect(left.getByLabel('Title')).toHaveValue('Hello from the left');
  await right.getByRole('button', { name: 'Hello from the left' }).click();
  await expect(right.getByLabel('Starred')).toBeChecked();
  tell('Keyed store: each window follows the note that it shows, and is sent no other.');

  await showReach(app, [left, right], userData, tell);

  await left
    .getByLabel('Title')
    .fill('A title that goes on and on, well past what the schema allows');
  await save.click();
  await expect(left.getByRole('alert')).toContainText('a length of at most 60');
  tell(`Refused: ${await left.getByRole('alert').textContent()}.`);

  const inForeignFrame = (): Promise<string> =>
    app.evaluate(
      ({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0]!.webContents.mainFrame.frames[0]!.executeJavaScript(
          'document.body.textContent.trim()',
        ) as Promise<string>,
    );
  await expect.poll(inForeignFrame).toContain('NOT_EXPOSED');
  tell(`${await inForeignFrame()}.`);

  await right.getByLabel('Search').fill('picnic');
  await expect(right.getByText('2 found')).toBeVisible();
  const services = await app.evaluate(({ app }) =>
    app.getAppMetrics().map((each) => each.serviceName),
  );
  expect(services).toContain('node.mojom.NodeService');
  tell('Stream: a search for "picnic" found 2 notes, one by one, in a utility process.');
  await saveScreenshot([left, right], screenshot);
  tell(`Screenshot: ${screenshot}`);

  const close = (): Promise<void> =>
    app.evaluate(({ BrowserWindow }) => BrowserWindow.fromId(1)!.close());
  await close();
  await left.getByRole('button', { name: 'Keep editing' }).click();
  await close();
  const closed = left.waitForEvent('close');
  // The window can be gone before Playwright hears that the click was made.
  await left
    .getByRole('button', { name: 'Discard and close' })
    .click()
    .catch(() => closed);
  await closed;
  tell('Main asked the page: a window with unsaved changes stayed open, then closed on "Discard".');
}

export async function tour(
  executablePath: string,
  main: string,
  screenshot: string,
  tell: (line: string) => void,
): Promise<void> {
  const userData = fs.mkdtempSync(path.join(os.tmpdir(), 'eipc-tour-'));
  const args = [...electronFlags, `--user-data-dir=${userData}`, heldBack(main)];
  const app = await _electron.launch({ executablePath, args });
  try {
    await walkThrough(app, userData, screenshot, tell);
  } finally {
    // A polite close would wait for an answer about unsaved changes.
    await app
      .evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().forEach((win) => win.destroy()),
      )
      .catch(() => {});
    await app.close();
    fs.rmSync(userData, { recursive: true, force: true, maxRetries: 5 });
  }
}
