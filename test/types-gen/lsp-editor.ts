// An editor for the tests: it starts the built server and talks to it over stdio.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

export const COMMAND = fileURLToPath(new URL('../../dist/cli/eipc.cjs', import.meta.url));
export const CURSOR = '‸';
const MODERN = {
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { documentationFormat: ['markdown'] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eipc-editor-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function startEditor(
  files = {},
  { folders = ['.'], capabilities = MODERN, args = [COMMAND, 'lsp', '--stdio'] } = {},
) {
  const root = temporaryFolder();
  const uri = (name) => (name.includes(':') ? name : pathToFileURL(path.join(root, name)).href);
  const nameOf = (address) => path.relative(root, fileURLToPath(address)).replaceAll('\\', '/');
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);

  const server = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = new Promise((resolve) => server.on('exit', resolve));
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const published = new Map();
  const registrations = [];
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.set(params.uri, params.diagnostics);
  });
  connection.onRequest('client/registerCapability', (params) => {
    registrations.push(...params.registrations);
  });
  connection.listen();
  const { capabilities: offered } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    workspaceFolders: folders?.map((name) => ({ name, uri: uri(name) })) ?? null,
    capabilities,
  });
  await connection.sendNotification('initialized', {});

  const opened = new Map();
  const documentOf = (name) =>
    opened.get(name) ??
    TextDocument.create(uri(name), 'eipc', 0, fs.readFileSync(path.join(root, name), 'utf8'));

  /** Opens or edits a document, and gives the place that its CURSOR marks. */
  function type(name, marked = files[name]) {
    const text = marked.replace(CURSOR, '');
    const version = (opened.get(name)?.version ?? 0) + 1;
    const textDocument = { uri: uri(name), version };
    opened.set(name, TextDocument.create(uri(name), 'eipc', version, text));
    if (version === 1) {
      connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: 'eipc', text },
      });
    } else {
      connection.sendNotification('textDocument/didChange', {
        textDocument,
        contentChanges: [{ text }],
      });
    }
    return { textDocument, position: opened.get(name).positionAt(marked.indexOf(CURSOR)) };
  }

  const ask = (method, place, extra) =>
    connection.sendRequest(`textDocument/${method}`, { ...place, ...extra });

  return {
    offered,
    root,
    uri,
    write,
    type,
    ask,
    connection,
    server,
    exited,
    published,
    registrations,
    close(name) {
      opened.delete(name);
      connection.sendNotification('textDocument/didClose', { textDocument: { uri: uri(name) } });
    },
    expectProblems: (name, messages) =>
      expect
        .poll(() => published.get(uri(name))?.map(({ message }) => message), { timeout: 30_000 })
        .toEqual(messages),
    /** A location as "file:line text". */
    show: ({ uri: address, range }) =>
      `${nameOf(address)}:${range.start.line + 1} ${documentOf(nameOf(address)).getText(range)}`,
    /** The new text of each file that a rename changes. */
    async rename(place, newName) {
      const { changes } = await ask('rename', place, { newName });
      return Object.fromEntries(
        Object.entries(changes).map(([address, edits]) => [
          nameOf(address),
          TextDocument.applyEdits(documentOf(nameOf(address)), edits),
        ]),
      );
    },
  };
}
