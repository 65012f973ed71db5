const project = (environment, pool, more) => ({
  ...more,
  test: {
    name: `${environment} ${pool}`,
    environment,
    pool,
    globals: true,
    include: environment === 'node' ? ['calls.test.ts'] : ['calls.test.ts', '*.dom.test.ts'],
  },
});

export default {
  test: {
    projects: [
      project('node', 'vmThreads'),
      project('jsdom', 'vmThreads'),
      // Svelte's and Solid's test setups ask for this condition.
      project('jsdom', 'forks', { resolve: { conditions: ['browser'] } }),
      project('happy-dom', 'forks'),
    ],
  },
};
