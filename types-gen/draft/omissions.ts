import type TS from 'typescript';
import type { Place, Project } from './project/program.js';

export interface Omission extends Place {
  reason: string;
}

const inOrder = (entries: Map<string, Omission>): Omission[] =>
  [...entries.values()].sort((a, b) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );

/** What the draft lacks, so that nothing is dropped in silence. */
export class Omissions {
  readonly #unread = new Map<string, Omission>();
  readonly #leftOut = new Map<string, Omission>();

  constructor(private readonly project: Project) {}

  get lists(): { unread: Omission[]; leftOut: Omission[] } {
    return { unread: inOrder(this.#unread), leftOut: inOrder(this.#leftOut) };
  }

  /** For what the user has to look at. */
  unread(at: TS.Node | Place, reason: string): void {
    this.#add(this.#unread, at, reason);
  }

  /** For a channel that is understood, and does not belong in a schema. */
  leftOut(at: TS.Node, reason: string): void {
    this.#add(this.#leftOut, at, reason);
  }

  #add(entries: Map<string, Omission>, at: TS.Node | Place, reason: string): void {
    const omission = { ...('kind' in at ? this.project.placeOf(at) : at), reason };
    entries.set(JSON.stringify(omission), omission);
  }
}
