// The stage for an app that Playwright is not attached to. It runs the code that its parent sends.
import { runInThisContext } from 'node:vm';
import electron from 'electron';
import './main.mjs';

process.on('message', (code) =>
  runInThisContext(code).then(
    (value) => process.send({ value }),
    (error) => process.send({ error: error?.stack ?? String(error) }),
  ),
);
process.on('disconnect', () => electron.app.exit());
