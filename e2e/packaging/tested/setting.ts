import { closeAllPages, openPage } from 'eipc/testing';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { serveBooks } from './fakes';

export const runner = typeof jest === 'undefined' ? vi : jest;

/** The app and the page of the test that is running. */
export const current = {};

export function startAppForEachTest() {
  beforeEach(() => {
    runner.spyOn(console, 'warn').mockImplementation(() => {});
    current.api = registerSchema('app.eipc');
    current.seen = serveBooks(current.api);
    current.page = openPage({ url: 'app://main/' });
  });

  afterEach(() => {
    runner.useRealTimers();
    runner.restoreAllMocks();
    closeAllPages();
    unregisterSchema(current.api);
  });
}
