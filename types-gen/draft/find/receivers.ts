// Which of Electron's objects an expression is. Its types may not be installed, so names count too.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { declarationOf, descendants, lastNameOf, objectOf, unwrap } from '../syntax.js';

export type Receiver = 'ipcMain' | 'ipcRenderer' | 'contents' | 'event';

const BY_NAME: [RegExp, Receiver][] = [
  [/^ipcMain$/i, 'ipcMain'],
  [/^ipcRenderer$/i, 'ipcRenderer'],
  [/webContents$|^(sender|senderFrame|mainFrame|WebFrameMain)$/i, 'contents'],
  [/^IpcMainEvent$/, 'event'],
];
const MAX_ALIASES = 8;

const byName = (name: string | undefined): Receiver | undefined =>
  BY_NAME.find(([pattern]) => pattern.test(name ?? ''))?.[1];

function byAnnotation(
  checker: TS.TypeChecker,
  type: TS.TypeNode | undefined,
  depth: number,
): Receiver | undefined {
  if (!type || depth > MAX_ALIASES || ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type))
    return undefined;
  return descendants(type, ts.isTypeReferenceNode)
    .map(({ typeName }) => {
      const alias = declarationOf(checker, typeName);
      const aliased = alias && ts.isTypeAliasDeclaration(alias) ? alias.type : undefined;
      return byName(lastNameOf(typeName)) ?? byAnnotation(checker, aliased, depth + 1);
    })
    .find(Boolean);
}

export function receiverOf(
  checker: TS.TypeChecker,
  wrapped: TS.Node,
  depth = 0,
): Receiver | undefined {
  const node = unwrap(wrapped);
  const name = lastNameOf(node);
  const holder = objectOf(node);
  if (byName(name) || depth > MAX_ALIASES) return byName(name);
  // `on` gives back its emitter.
  const chained =
    ts.isCallExpression(node) && /^(on|once)$/.test(lastNameOf(node.expression) ?? '');
  const emitter = chained && objectOf(node.expression);
  if (emitter) return receiverOf(checker, emitter, depth);
  // A window's or a frame's own ipcMain.
  if (name === 'ipc' && holder && receiverOf(checker, holder, depth + 1) === 'contents')
    return 'ipcMain';
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  const declaration = name === undefined ? undefined : declarationOf(checker, node);
  const {
    propertyName,
    type: annotation,
    initializer,
  } = (declaration ?? {}) as {
    propertyName?: TS.Node;
    type?: TS.TypeNode;
    initializer?: TS.Node;
  };
  return (
    byName(type.getSymbol()?.name) ??
    byName(propertyName && lastNameOf(propertyName)) ??
    byAnnotation(checker, annotation, depth) ??
    (initializer && receiverOf(checker, initializer, depth + 1))
  );
}
