import { connect } from 'eipc/renderer';

// The schema is written when the benchmark runs, so it has no types.
const connectUntyped = connect as unknown as (module: string) => {
  Service0: { job0(name: string): Promise<{ name: string }[]> };
};

/** Includes `connect`, since whatever a page's load put off is paid for here. */
async function timeFirstCall(): Promise<number> {
  const start = performance.now();
  const items = await connectUntyped('Large').Service0.job0('first');
  const ms = performance.now() - start;
  if (items[0]?.name !== 'first') throw new Error('wrong answer');
  return ms;
}

Object.assign(window, { timeFirstCall });
