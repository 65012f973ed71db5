import type { ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  client = new LanguageClient(
    'eipc',
    'eipc',
    // A module runs on VS Code's own Node, so the user needs none.
    { module: context.asAbsolutePath('server.cjs'), transport: TransportKind.stdio },
    {
      documentSelector: [
        { language: 'eipc', scheme: 'file' },
        { language: 'eipc', scheme: 'untitled' },
      ],
    },
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
