// Follows an argument through a handler, and the functions that it calls, to what it can reach.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { Values } from '../find/values.js';
import type { Project } from '../project/program.js';
import {
  descendants,
  isImplementation,
  lastNameOf,
  objectOf,
  parametersOf,
  unwrap,
  type Implementation,
} from '../syntax.js';

const PATH = 'the file system. Consider path(within: "..."), or filename for a name alone';
const URL = 'shell.openExternal. Consider url';
const COMMAND = 'a child process. Consider [Confirm="..."]';

const FILE_MODULES = /^(node:)?(fs|fs\/promises|fs-extra|graceful-fs|original-fs)$/;
const PROCESS_MODULES = /^(node:)?(child_process|execa|cross-spawn|node-pty)$/;
const SHELL_PATHS = ['openPath', 'showItemInFolder', 'trashItem'];
const TWO_PATHS = /^(copy|cp|move|rename|link|symlink)/;
const MAX_CALLS = 4;

/** The module that the first name of `a.b.c` was imported or required from. */
function moduleOf(checker: TS.TypeChecker, callee: TS.Node): string {
  let root = unwrap(callee);
  for (let inner = objectOf(root); inner; inner = objectOf(root)) root = unwrap(inner);
  if (ts.isCallExpression(root)) return moduleBehind(checker, root);
  const declaration = checker.getSymbolAtLocation(root)?.declarations?.[0];
  const holder = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isVariableDeclaration(node),
  );
  if (!holder) return '';
  if (ts.isImportDeclaration(holder)) return lastNameOf(holder.moduleSpecifier) ?? '';
  const value = (holder as TS.VariableDeclaration).initializer;
  const [call] = value && !isImplementation(value) ? descendants(value, ts.isCallExpression) : [];
  return call ? moduleBehind(checker, call) : '';
}

function moduleBehind(checker: TS.TypeChecker, call: TS.CallExpression): string {
  const [first] = call.arguments;
  if (!first) return '';
  if (lastNameOf(call.expression) === 'promisify') return moduleOf(checker, first);
  return lastNameOf(call.expression) === 'require' ? (lastNameOf(first) ?? '') : '';
}

function sinkAt(checker: TS.TypeChecker, call: TS.CallExpression, at: number): string | undefined {
  const method = lastNameOf(call.expression) ?? '';
  if (method === 'openExternal') return at === 0 ? URL : undefined;
  const source = moduleOf(checker, call.expression);
  if (PROCESS_MODULES.test(source)) return COMMAND;
  const takesPath = FILE_MODULES.test(source) || SHELL_PATHS.includes(method);
  return takesPath && at < (TWO_PATHS.test(method) ? 2 : 1) ? PATH : undefined;
}

export class Risks {
  readonly #found = new Map<TS.Node, string[]>();

  constructor(private readonly project: Project) {}

  /** Each completes "it reaches ...". */
  of(body: Implementation, at: number, depth = 0): string[] {
    const parameter = parametersOf(body)[at];
    if (!parameter || depth > MAX_CALLS) return [];
    if (!this.#found.has(parameter)) {
      // For a function that calls itself.
      this.#found.set(parameter, []);
      this.#found.set(parameter, this.#follow(body, parameter, depth));
    }
    return this.#found.get(parameter)!;
  }

  #follow({ body }: Implementation, parameter: TS.ParameterDeclaration, depth: number): string[] {
    const { checker } = this.project;
    // By name, which may take a shadowing variable for it. A comment too many does no harm.
    const names = new Set<string>();
    const add = (name: TS.Node): void =>
      descendants(name, ts.isIdentifier).forEach(({ text }) => names.add(text));
    const holdsIt = (node: TS.Node): boolean =>
      !isImplementation(node) &&
      descendants(node, ts.isIdentifier).some(
        (each) =>
          names.has(each.text) &&
          !(ts.isPropertyAccessExpression(each.parent) && each.parent.name === each),
      );
    add(parameter.name);
    for (const { name, initializer, parent } of descendants(body, ts.isVariableDeclaration)) {
      const value = ts.isForOfStatement(parent.parent) ? parent.parent.expression : initializer;
      if (value && holdsIt(value)) add(name);
    }
    const reached = descendants(body, ts.isCallExpression).flatMap((call) =>
      call.arguments.flatMap((argument, at) => {
        if (!holdsIt(argument)) return [];
        const sink = sinkAt(checker, call, at);
        const callee = sink ? undefined : new Values(checker).follow(call.expression);
        return sink ?? (isImplementation(callee) ? this.of(callee, at, depth + 1) : []);
      }),
    );
    return [...new Set(reached)];
  }
}
