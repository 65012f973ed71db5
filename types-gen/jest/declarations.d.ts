export interface TransformOptions {
  /** `{ as: 'text' }` gives the text alone, as webpack and esbuild do. */
  transformerConfig?: { as?: 'text' };
}

/** Jest calls this for each `.eipc` file that a test imports. */
export declare function process(
  text: string,
  file: string,
  options: TransformOptions,
): { code: string };

declare const transformer: { process: typeof process };
export default transformer;
