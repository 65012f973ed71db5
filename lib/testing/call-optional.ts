/** The list, and each shorter one that leaves out only what may be `undefined`. */
type OrShorter<Args> = Args extends [...infer Rest, infer Last]
  ? Args | (undefined extends Last ? OrShorter<Rest> : never)
  : Args;

/** An implementation as a test calls it, with or without `call`: `impl as CallOptional<IFooImpl>`. */
export type CallOptional<Implementation> = {
  [Name in keyof Implementation]: Implementation[Name] extends (...args: infer Args) => infer Result
    ? Args extends [...infer Declared, { signal: AbortSignal }]
      ? Implementation[Name] & ((...args: Extract<OrShorter<Declared>, unknown[]>) => Result)
      : Implementation[Name]
    : Implementation[Name];
};
