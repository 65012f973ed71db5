import type { Row } from '../data.js';

export interface Methods {
  add(a: number, b: number): Promise<number>;
  putRows(rows: Row[]): Promise<number>;
  putText(text: string): Promise<number>;
  putBytes(data: Uint8Array): Promise<number>;
  getRows(count: number): Promise<Row[]>;
  getRowsWithBytes(count: number): Promise<Row[]>;
  getText(count: number): Promise<string>;
  getBytes(count: number): Promise<Uint8Array>;
  burst(count: number): Promise<void>;
}

export type Listener = (index: number) => void;

/** A contender's half in the page. Each has the part that its features promise. */
export interface Client extends Methods {
  /** Called once. What it returns is awaited before the first burst. */
  onTick(listener: Listener): unknown;
  stream(count: number, listener: Listener): Promise<void>;
  tableStore: {
    onStateChange(listener: (rows: Row[]) => void): unknown;
    getState?(): Promise<Row[]>;
  };
}

export async function drain(items: AsyncIterable<number>, listener: Listener): Promise<void> {
  for await (const item of items) listener(item);
}

/** Looks each method up once, since some libraries build a proxy at every lookup. */
export function methodsFrom(find: (name: keyof Methods) => unknown): Methods {
  const names: (keyof Methods)[] = [
    'add',
    'putRows',
    'putText',
    'putBytes',
    'getRows',
    'getRowsWithBytes',
    'getText',
    'getBytes',
    'burst',
  ];
  return Object.fromEntries(names.map((name) => [name, find(name)])) as unknown as Methods;
}
