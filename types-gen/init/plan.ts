import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { isFile } from '../cli/paths.js';

/** Latin-1 gives back every byte of a file in an unknown encoding. */
export const encodingOf = (bytes: Buffer): BufferEncoding => (isUtf8(bytes) ? 'utf8' : 'latin1');

export interface Change {
  file: string;
  /** The file as it is on disk, unless it is new. */
  before: string | undefined;
  /** Nothing, for a file that goes. */
  after: string | undefined;
  purposes: string[];
  /** Whether nothing of the user's is in the file. */
  isOurs: boolean;
}

/** Something that the user has to do, because no edit would be safe. */
export interface Step {
  instruction: string;
  lines: string[];
}

/** What `eipc init` means to do. Nothing touches the disk until all of it is known. */
export class Plan {
  readonly steps: Step[] = [];
  private readonly changesByFile = new Map<string, Change>();

  get changes(): Change[] {
    return [...this.changesByFile.values()].filter(({ before, after }) => before !== after);
  }

  /** A file as the plan would leave it. Paths start at the project's folder, with forward slashes. */
  read(file: string): string | undefined {
    const change = this.changesByFile.get(file);
    if (change) return change.after;
    if (!isFile(file)) return undefined;
    const bytes = fs.readFileSync(file);
    return bytes.toString(encodingOf(bytes));
  }

  /** Edits a file. The caller answers for keeping the user's text. */
  write(file: string, text: string, purpose?: string): void {
    this.change(file, text, purpose);
  }

  /** Writes a whole file, in place of none or of a generated one. */
  create(file: string, text: string, purpose: string): void {
    this.change(file, text, purpose, true);
  }

  remove(file: string, purpose: string): void {
    this.change(file, undefined, purpose);
  }

  leaveToUser(instruction: string, lines: string[] = []): void {
    this.steps.push({ instruction, lines });
  }

  private change(file: string, after: string | undefined, purpose?: string, isOurs = false): void {
    const current = this.read(file);
    if (current === after) return;
    const { before, purposes } = this.changesByFile.get(file) ?? { before: current, purposes: [] };
    this.changesByFile.set(file, {
      file,
      before,
      after,
      isOurs,
      purposes: purpose ? [...purposes, purpose] : purposes,
    });
  }
}
