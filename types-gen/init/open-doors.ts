// What in an app lets a page get around the gate. Closing it can break the app, so it is only told.
import type { Node } from '@babel/types';
import { callsOf, isScript, lastNameOf, nodesIn, valuesOf } from './code/script.js';
import { partsOf } from './parts.js';
import { isTestFile, withoutIgnored } from './project.js';
import type { Scripts } from './scripts.js';
import type { Setup } from './setup.js';

const SETTINGS: [key: string, value: boolean, effect: string][] = [
  ['nodeIntegration', true, 'gives the page Node, so it needs no IPC at all'],
  ['contextIsolation', false, "lets the page's scripts reach all that the preload has"],
  ['sandbox', false, "lets a page that takes over its process use the user's files directly"],
];

/** `electronAPI` of @electron-toolkit/preload has every method of `ipcRenderer`. */
const RAW_IPC = ['ipcRenderer', 'electronAPI'];
const SENDING = ['send', 'invoke', 'sendSync'];

/** The object itself, or one of its ways to send, bound or not. */
function isRawIpc(node: Node): boolean {
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression')
    return (
      lastNameOf(node.callee) === 'bind' &&
      node.arguments.length < 2 &&
      isRawIpc(node.callee.object)
    );
  if (node.type === 'MemberExpression' && SENDING.includes(lastNameOf(node) ?? ''))
    return isRawIpc(node.object);
  return node.type !== 'StringLiteral' && RAW_IPC.includes(lastNameOf(node) ?? '');
}

/** As in `(channel, ...args) => ipcRenderer.send(channel, ...args)`. */
const passesAnyChannel = (exposed: Node): boolean =>
  nodesIn(exposed).some((node) => {
    if (
      node.type !== 'ArrowFunctionExpression' &&
      node.type !== 'FunctionExpression' &&
      node.type !== 'FunctionDeclaration' &&
      node.type !== 'ObjectMethod'
    )
      return false;
    const [first] = node.params.map((each) => (each.type === 'RestElement' ? each.argument : each));
    if (
      first?.type !== 'Identifier' ||
      nodesIn(node.body).some(({ type }) => type === 'IfStatement')
    )
      return false;
    return SENDING.flatMap((method) => callsOf(node.body, method))
      .map(([channel]) => (channel?.type === 'SpreadElement' ? channel.argument : channel))
      .some((channel) => channel?.type === 'Identifier' && channel.name === first.name);
  });

function doorsIn(file: string, scripts: Scripts): string[] {
  const tree = scripts.parse(file)?.tree;
  if (!tree) return [];
  const partsOfAll = (values: Node[]): Node[] =>
    values.flatMap((value) => partsOf(value, file, scripts));
  const preferences = partsOfAll(valuesOf(tree, 'webPreferences'));
  const settings = SETTINGS.filter(([key, value]) =>
    preferences
      .flatMap((each) => valuesOf(each, key))
      .some((given) => given.type === 'BooleanLiteral' && given.value === value),
  ).map(([key, value, effect]) => `${key}: ${value} ${effect}`);
  const exposed = callsOf(tree, 'exposeInMainWorld').flatMap(([, value]) => value ?? []);
  const isRaw = partsOfAll(exposed).some((part) => isRawIpc(part) || passesAnyChannel(part));
  return isRaw
    ? [...settings, 'it gives the page ipcRenderer, and so every hand-written handler, unchecked']
    : settings;
}

/** One line for each. */
export function findOpenDoors({ files, plan, scripts }: Setup): string[] {
  return withoutIgnored(files)
    .filter((file) => isScript(file) && !isTestFile(file))
    .filter((file) => /webPreferences|exposeInMainWorld/.test(plan.read(file) ?? ''))
    .flatMap((file) => doorsIn(file, scripts).map((door) => `${file}: ${door}.`));
}

/** By the name alone, since `ipcMain` may be renamed or wrapped before it is used. */
export const hasHandWrittenChannels = ({ plan, files }: Setup): boolean =>
  withoutIgnored(files).some(
    (file) =>
      isScript(file) &&
      !isTestFile(file) &&
      /\bipcMain\b|\.ipc\s*\.\s*(on|handle)/.test(plan.read(file) ?? ''),
  );
