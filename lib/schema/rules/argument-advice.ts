// Notes for a plain string from a page whose name says that it reaches a file or a site.
import type { Field, TypeNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Module } from '../model.js';
import { reachedTypes } from '../reach.js';
import { walkDeclaration, walkType } from '../walk.js';

const PATH = 'path(within: "...") to keep it inside folders that main grants';

/** By the last words of a name. The first that matches holds. */
const ADVICE: [ending: RegExp, what: string, fix: string][] = [
  [/\b(url|uri|href|link)s?$/, 'a URL', 'url to take only https, or url(schemes: [...])'],
  [
    /\b((file|folder|dir|directory) ?|base)names?$/,
    "a file's name",
    'filename to take only one name that is safe to join to a folder',
  ],
  [/\bfiles?$/, 'a file', `${PATH}, or filename for a name alone`],
  [/\b((file|dir|folder)?paths?|dirs?|directory|directories|folders?|cwd)$/, 'a path', PATH],
];
/** Paths through something other than a disk. */
const NOT_ON_DISK = /\b(key|json|x|url|route|property|field|object|svg) paths?$/;

/** `imageURLs`, `image_urls` and `imageUrls2` all give "image urls". */
const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z](?!s\b)[a-z])/g, '$1$3 $2$4')
    .replace(/[^A-Za-z]+/g, ' ')
    .trim()
    .toLowerCase();

function takesAnyString(type: TypeNode): boolean {
  if (type.kind === 'named') return type.name.text === 'string';
  if (type.kind === 'union') return type.branches.some(takesAnyString);
  if (type.kind === 'restricted') return type.inner.kind === 'array' && takesAnyString(type.inner);
  return (type.kind === 'array' || type.kind === 'nullable') && takesAnyString(type.inner);
}

function adviseOnField({ name, type }: Field, report: Report): void {
  if (!takesAnyString(type)) return;
  const words = wordsOf(name.text);
  const [, what, fix] = ADVICE.find(([ending]) => ending.test(words)) ?? [];
  if (!what || NOT_ON_DISK.test(words)) return;
  report.note(
    name,
    `"${name.text}" is named like ${what}, but a page can pass any string. Write ${fix}.`,
  );
}

export function adviseOnArguments(module: Module, report: Report): void {
  const fromPages = module.interfaces
    .flatMap(({ members }) => members)
    .filter(({ kind }) => kind !== 'event' && kind !== 'question')
    .flatMap(({ parameters }) => parameters);
  const walk = (visit: (type: TypeNode) => void): void =>
    fromPages.forEach(({ type }) => walkType(type, visit));
  const adviseOnFields = (type: TypeNode): void => {
    if (type.kind === 'object') for (const field of type.fields) adviseOnField(field, report);
  };
  for (const parameter of fromPages) adviseOnField(parameter, report);
  walk(adviseOnFields);
  for (const declaration of reachedTypes(module, walk))
    walkDeclaration(declaration, adviseOnFields);
}
