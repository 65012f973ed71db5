// What in an app lets a page get around the gate. Closing it can break the app, so it is only told.
import type { Node } from '@babel/types';
import { callsOf, isScript, lastNameOf, nodesIn, valuesOf, type Script } from './code/script.js';
import { isTestFile, withoutIgnored } from './project.js';
import type { Setup } from './setup.js';

const SETTINGS: [key: string, value: boolean, effect: string][] = [
  ['nodeIntegration', true, 'gives the page Node, so it needs no IPC at all'],
  ['contextIsolation', false, "lets the page's scripts reach all that the preload has"],
  ['sandbox', false, "lets a page that takes over its process use the user's files directly"],
];

/** `electronAPI` of @electron-toolkit/preload has every method of `ipcRenderer`. */
const RAW_IPC = ['ipcRenderer', 'electronAPI'];

function isRawIpc(node: Node | undefined): boolean {
  if (node?.type === 'Identifier') return RAW_IPC.includes(node.name);
  if (node?.type === 'ObjectProperty') return isRawIpc(node.value);
  if (node?.type === 'SpreadElement') return isRawIpc(node.argument);
  return node?.type === 'ObjectExpression' && node.properties.some(isRawIpc);
}

/** As in `(channel, ...args) => ipcRenderer.send(channel, ...args)`. */
const passesAnyChannel = (exposed: Node): boolean =>
  nodesIn(exposed).some((node) => {
    if (
      node.type !== 'ArrowFunctionExpression' &&
      node.type !== 'FunctionExpression' &&
      node.type !== 'ObjectMethod'
    )
      return false;
    const [first] = node.params.map((each) => (each.type === 'RestElement' ? each.argument : each));
    if (
      first?.type !== 'Identifier' ||
      nodesIn(node.body).some(({ type }) => type === 'IfStatement')
    )
      return false;
    return ['send', 'invoke', 'sendSync']
      .flatMap((method) => callsOf(node.body, method))
      .map(([channel]) => (channel?.type === 'SpreadElement' ? channel.argument : channel))
      .some((channel) => channel?.type === 'Identifier' && channel.name === first.name);
  });

const valuesGivenTo = (variable: Node, tree: Node): Node[] =>
  nodesIn(tree).flatMap((node) =>
    node.type === 'VariableDeclarator' &&
    variable.type === 'Identifier' &&
    lastNameOf(node.id) === variable.name
      ? (node.init ?? [])
      : [],
  );

function doorsIn({ tree }: Script): string[] {
  const settings = SETTINGS.filter(([key, value]) =>
    valuesOf(tree, 'webPreferences')
      .flatMap((preferences) => valuesOf(preferences, key))
      .some((given) => given.type === 'BooleanLiteral' && given.value === value),
  ).map(([key, value, effect]) => `${key}: ${value} ${effect}`);
  const isRaw = callsOf(tree, 'exposeInMainWorld')
    .flatMap(([, exposed]) => (exposed ? [exposed, ...valuesGivenTo(exposed, tree)] : []))
    .some((exposed) => isRawIpc(exposed) || passesAnyChannel(exposed));
  return isRaw
    ? [...settings, 'it gives the page ipcRenderer, and so every hand-written handler, unchecked']
    : settings;
}

/** One line for each. */
export function findOpenDoors({ files, plan, scripts }: Setup): string[] {
  return withoutIgnored(files)
    .filter((file) => isScript(file) && !isTestFile(file))
    .filter((file) => /webPreferences|exposeInMainWorld/.test(plan.read(file) ?? ''))
    .flatMap((file) => {
      const script = scripts.parse(file);
      return (script ? doorsIn(script) : []).map((door) => `${file}: ${door}.`);
    });
}

export const hasHandWrittenChannels = ({ plan, files }: Setup): boolean =>
  files.some(
    (file) =>
      isScript(file) &&
      !isTestFile(file) &&
      /\bipcMain\s*\.\s*(on|once|handle)/.test(plan.read(file) ?? ''),
  );
