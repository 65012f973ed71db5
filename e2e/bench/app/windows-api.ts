// The 100 methods of a new window, as `writeSchema` declares them.
export const SERVICES: string[] = Array.from({ length: 10 }, (_, at) => `Service${at}`);
export const JOBS: string[] = Array.from({ length: 10 }, (_, at) => `job${at}`);
export const HAND_CHANNELS: string[] = SERVICES.flatMap((each) =>
  JOBS.map((name) => `${each}.${name}`),
);

export interface Api {
  Service0: { job0(name: string): Promise<{ name: string }[]> };
}

export const job = (name: string): object[] => [{ id: 1, name, tags: [] }];

/** Gives the time of the answer, on the clock that all processes share. */
export async function firstAnswer({ Service0 }: Api): Promise<number> {
  const [item] = await Service0.job0('first');
  if (item?.name !== 'first') throw new Error('wrong answer');
  return performance.timeOrigin + performance.now();
}
