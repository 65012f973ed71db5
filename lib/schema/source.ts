export interface Source {
  filename: string;
  text: string;
}

/** A stretch of a source, in UTF-16 offsets. */
export interface Span {
  source: Source;
  start: number;
  end: number;
}

export const MAX_SOURCE_BYTES = 8 * 1024 * 1024;
export const MAX_NESTING = 64;

function detectEncoding([first, second]: Uint8Array): string {
  // A schema starts with an ASCII character, so a zero byte marks UTF-16 even without a BOM.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

type DecoderClass = new (encoding: string) => { decode(bytes: Uint8Array): string };

/** Bytes that fit no encoding become U+FFFD, which the lexer reports where it stands. */
export function decodeSource(
  filename: string,
  bytes: Uint8Array,
  Decoder: DecoderClass = TextDecoder,
): Source {
  return { filename, text: new Decoder(detectEncoding(bytes)).decode(bytes) };
}

const lineStartsOf = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsOf.get(source);
  if (!starts) {
    starts = [source.text.startsWith('\ufeff') ? 1 : 0];
    for (const { index, 0: lineBreak } of source.text.matchAll(/\r\n?|\n/g)) {
      starts.push(index + lineBreak.length);
    }
    lineStartsOf.set(source, starts);
  }
  return starts;
}

/** Where a span starts, counted from 1, and the text of that line. */
export function locate({ source, start }: Span): { line: number; column: number; text: string } {
  const starts = lineStarts(source);
  const index = Math.max(
    0,
    starts.findLastIndex((offset) => offset <= start),
  );
  return {
    line: index + 1,
    column: Math.max(0, start - starts[index]!) + 1,
    text: source.text.slice(starts[index], starts[index + 1]).replace(/[\r\n]+$/, ''),
  };
}
