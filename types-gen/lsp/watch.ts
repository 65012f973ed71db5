import {
  DidChangeWatchedFilesNotification,
  type ClientCapabilities,
  type Connection,
} from 'vscode-languageserver';

const MIN_POLL_MS = 1000;
/** Keeps polling to a hundredth of one core, however large the project. */
const REST_PER_SCAN = 100;

/**
 * Calls `rescan` when the editor reports a change, and polls as well: some editors watch nothing,
 * and none reports the files inside a folder that was moved or lies outside the workspace.
 */
export function watchDisk(
  connection: Connection,
  { workspace }: ClientCapabilities,
  rescan: () => void,
): void {
  connection.onDidChangeWatchedFiles(rescan);
  if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = [{ globPattern: '**/*.eipc' }];
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => connection.console.info('The editor will not watch files. Polling alone.'));
  }

  function poll(): void {
    const started = performance.now();
    rescan();
    const rest = (performance.now() - started) * REST_PER_SCAN;
    setTimeout(poll, Math.max(MIN_POLL_MS, rest)).unref();
  }
  poll();
}
