import { connect } from 'eipc/renderer';

type Methods = Record<string, (text: string) => Promise<void>>;

const { Desk } = (connect as unknown as (module: string) => { Desk: Methods })('Reach');

/** Calls that leave together, so that main's work on them is not lost in the round trip. */
async function burst(method: string, text: string, length: number): Promise<number> {
  const start = performance.now();
  await Promise.all(Array.from({ length }, () => Desk[method]!(text)));
  return performance.now() - start;
}

Object.assign(window, { burst });
