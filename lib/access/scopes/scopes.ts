import { didYouMean } from '../../schema/suggest.js';
import { quote } from '../../wire/quote.js';
import { OutOfScope, watchedDisk, type Disk } from './disk.js';
import { resolveLinks } from './links.js';
import { checkPathText } from './path-text.js';
import { isFolder, Scope, type Root } from './scope.js';

/** Stands for the owner of what is granted to all. */
const EVERY_WINDOW = {};

/** All that main has granted. A window's own grants go with the window. */
export class Scopes {
  readonly #byOwner = new WeakMap<object, Map<string, Scope>>();
  #grants = 0;

  constructor(private readonly host: { readonly disk: Disk }) {}

  /** Each gives the function that takes the grant back, which must be called once at most. */
  addPath(name: string, absolute: string, window = EVERY_WINDOW): () => void {
    const { disk } = this.host;
    const given = disk.path.resolve(absolute);
    const root: Root = { real: given, order: this.#grants++ };
    resolveRoot(disk, root);
    return this.#own(name, window).addPath(given, root);
  }

  addOrigin(name: string, origin: string, window = EVERY_WINDOW): () => void {
    return this.#own(name, window).addOrigin(origin);
  }

  /** The scopes in which a window finds this origin. */
  namesFor(origin: string, window: object): string[] {
    return this.#names(window).filter((name) =>
      this.#seenBy(window, name).some((scope) => scope.hasOrigin(origin)),
    );
  }

  checkOrigin(name: string, origin: string, window: object): void {
    const scopes = this.#seenBy(window, name).filter(({ hasOrigins }) => hasOrigins);
    if (scopes.length === 0) throw this.#empty(name, 'origin', window);
    if (!scopes.some((scope) => scope.hasOrigin(origin)))
      throw new OutOfScope(`its origin is not in the scope ${quote(name)}`);
  }

  /** Gives the absolute path with its links resolved, or throws. `onLook` hears of each use of the disk. */
  locate(name: string, sent: string, window: object, onLook: () => void): string {
    const disk = watchedDisk(this.host.disk, onLook);
    const scopes = this.#seenBy(window, name).filter(({ hasPaths }) => hasPaths);
    if (scopes.length === 0) throw this.#empty(name, 'folder or file', window);
    checkPathText(sent, disk);
    const absolute = disk.path.isAbsolute(sent)
      ? disk.path.resolve(sent)
      : disk.path.resolve(firstFolder(name, scopes, disk), sent);
    // Even to look up a path on a share would contact its server.
    if (!scopes.some((scope) => scope.mayHold(absolute, disk)))
      throw new OutOfScope(`it lies outside the scope ${quote(name)}`);
    const real = resolveLinks(disk, absolute);
    if (scopes.some((scope) => scope.holds(real, disk))) return real;
    throw new OutOfScope(`on disk it leads outside the scope ${quote(name)}, or into an archive`);
  }

  /** What a dropped file's path leads to. A folder is refused, since to grant it would grant all below. */
  fileAt(absolute: string, onLook: () => void): string {
    const disk = watchedDisk(this.host.disk, onLook);
    const given = disk.path.resolve(absolute);
    const real = resolveLinks(disk, given);
    const entry = disk.entryAt(real);
    if (entry === 'folder') throw new OutOfScope('it is a folder');
    if (!entry && disk.entryAt(given)) throw new OutOfScope('it is a link that leads nowhere');
    return real;
  }

  #own(name: string, owner: object): Scope {
    const scopes = this.#byOwner.get(owner) ?? new Map<string, Scope>();
    const scope = scopes.get(name) ?? new Scope();
    this.#byOwner.set(owner, scopes.set(name, scope));
    return scope;
  }

  #seenBy(window: object, name: string): Scope[] {
    const scopes = [EVERY_WINDOW, window].map((owner) => this.#byOwner.get(owner)?.get(name));
    return scopes.filter((scope) => scope !== undefined);
  }

  #names(window: object): string[] {
    const namesOf = (owner: object): string[] => [...(this.#byOwner.get(owner)?.keys() ?? [])];
    return [...new Set([EVERY_WINDOW, window].flatMap(namesOf))];
  }

  #empty(name: string, wanted: string, window: object): OutOfScope {
    const others = this.#names(window).filter((other) => other !== name);
    const fix = `Fill it with grant(${quote(name)}, ...).${didYouMean(name, others)}`;
    return new OutOfScope(
      `the scope ${quote(name)} is empty: it has no ${wanted} for this window. ${fix}`,
    );
  }
}

/** A drive that is unplugged must not keep an app from starting. It admits nothing until it is back. */
function resolveRoot(disk: Disk, root: Root): void {
  try {
    root.real = resolveLinks(disk, root.real);
    // Noted now, or a file that is deleted later would count as a folder.
    isFolder(root, disk);
  } catch (error) {
    if (!(error instanceof OutOfScope)) throw error;
  }
}

function firstFolder(name: string, scopes: Scope[], disk: Disk): string {
  const [first] = scopes
    .flatMap((scope) => scope.firstFolder(disk) ?? [])
    .sort((a, b) => a.order - b.order);
  if (first) return first.real;
  throw new OutOfScope(`it is relative, and the scope ${quote(name)} has no folder`);
}
