// An entry runs once at a time, and one that keeps dying is not restarted at full speed.

const WINDOW_MS = 10_000;
/** Waits that double from 50 ms allow eight starts in that time. */
const MAX_UNASKED_STARTS = 12;

export function checkProcesses(sim) {
  const { scheduler, app } = sim;
  let starts = [];
  sim.on('stepped', () => (starts = []));

  sim.on('forked', (process) => {
    const { entry } = process;
    const { runs } = app.entries[entry];
    const others = runs.filter((run) => run !== process);
    if (others.length > 0) sim.reach('a restart');
    sim.expect(
      'one-process',
      others.every(({ realm }) => realm.isOver),
      () => `two processes of entry ${entry} run at once`,
    );
    starts.push({ entry, at: scheduler.now });
    const recent = starts.filter(
      (each) => each.entry === entry && each.at > scheduler.now - WINDOW_MS,
    );
    sim.expect(
      'back-off',
      recent.length <= MAX_UNASKED_STARTS,
      () => `entry ${entry} started ${recent.length} times in ${WINDOW_MS} ms`,
    );
  });
}
