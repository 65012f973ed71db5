// Stands in for Electron's default app, which the pinned build lacks: `electron <file or folder>`.
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { app } from 'electron';

try {
  const target = path.resolve(process.argv.slice(1).find((arg) => !arg.startsWith('-')) ?? '.');
  let entry = target;
  if (statSync(target).isDirectory()) {
    const manifest = JSON.parse(readFileSync(path.join(target, 'package.json'), 'utf8'));
    entry = createRequire(import.meta.url).resolve(path.join(target, manifest.main ?? 'index.js'));
  }
  app.setAppPath(entry === target ? path.dirname(entry) : target);
  await import(pathToFileURL(entry).href);
} catch (error) {
  console.error(error);
  app.exit(1);
}
