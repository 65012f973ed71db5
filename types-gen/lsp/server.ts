import {
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { complete } from './completion.js';
import { createPublisher } from './diagnostics.js';
import { pathOf } from './disk.js';
import { hover } from './hover.js';
import { findDefinition, findReferences } from './navigation.js';
import { flattened, outline } from './outline.js';
import { offsetAt } from './positions.js';
import { prepareRename, rename } from './rename.js';
import { watchDisk } from './watch.js';
import { Workspace, type Analysis } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: ['[', '='] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const pathsOf = (folders: { uri: string }[]): string[] =>
  folders.flatMap(({ uri }) => pathOf(uri) ?? []);

export function serve(connection: Connection): void {
  const workspace = new Workspace();
  const documents = new TextDocuments(TextDocument);
  const publish = createPublisher(connection, workspace);
  let client: ClientCapabilities = {};

  function rescan(): void {
    if (workspace.rescan()) publish();
  }

  function atCursor<Result>(
    { textDocument, position }: TextDocumentPositionParams,
    answer: (analysis: Analysis, offset: number) => Result,
  ): Result | null {
    const analysis = workspace.analyse(textDocument.uri);
    return analysis ? answer(analysis, offsetAt(analysis.source, position)) : null;
  }

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    workspace.folders = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    const renameProvider = client.textDocument?.rename?.prepareSupport
      ? { prepareProvider: true }
      : true;
    return { capabilities: { ...CAPABILITIES, renameProvider }, serverInfo: { name: 'eipc' } };
  });
  connection.onInitialized(() => {
    watchDisk(connection, client, rescan);
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.folders.filter((folder) => !pathsOf(removed).includes(folder));
      workspace.folders = [...kept, ...pathsOf(added)];
      rescan();
    });
  });

  documents.onDidChangeContent(({ document }) => {
    workspace.setDocument(document.uri, document.getText());
    publish();
  });
  documents.onDidClose(({ document }) => {
    workspace.closeDocument(document.uri);
    publish();
  });

  connection.onCompletion((params) => {
    const formats = client.textDocument?.completion?.completionItem?.documentationFormat;
    const inMarkdown = formats?.includes('markdown') ?? false;
    return atCursor(params, (analysis, offset) =>
      complete(analysis, offset, params.context?.triggerCharacter, inMarkdown),
    );
  });
  connection.onHover((params) => {
    const inMarkdown = client.textDocument?.hover?.contentFormat?.includes('markdown') ?? false;
    return atCursor(params, (analysis, offset) => hover(analysis, offset, inMarkdown));
  });
  connection.onDefinition((params) => atCursor(params, findDefinition));
  connection.onReferences((params) =>
    atCursor(params, (analysis, offset) =>
      findReferences(analysis, offset, params.context.includeDeclaration),
    ),
  );
  connection.onPrepareRename((params) => atCursor(params, prepareRename));
  connection.onRenameRequest((params) => {
    // Edits made for an older copy of a file would corrupt it.
    rescan();
    return atCursor(params, (analysis, offset) => rename(analysis, offset, params.newName));
  });
  connection.onDocumentSymbol(({ textDocument }) => {
    const analysis = workspace.analyse(textDocument.uri);
    if (!analysis) return null;
    const isNested = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return isNested ? outline(analysis) : flattened(outline(analysis), textDocument.uri);
  });

  documents.listen(connection);
  connection.listen();
}
