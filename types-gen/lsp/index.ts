// Loading this file starts the server, for `eipc lsp` and for the VS Code extension alike.
import '../cli/older-node.js';
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server.js';

serve(createConnection(process.stdin, process.stdout));
