// Words for what happens in a run.
import { inspect } from 'node:util';

export const nameOf = ({ kind, id, api }) => `${kind} #${id} of ${api.name}`;

const brief = (data) =>
  inspect(data, { depth: 4, breakLength: Infinity, compact: true, maxStringLength: 60 }).slice(
    0,
    300,
  );

export function tellStory(sim) {
  const { scheduler, log } = sim;
  if (!log) return;
  const tell = (text) => log(`${scheduler.now} ms, ${scheduler.realm?.name}: ${text}`);
  sim.on('sent', ({ pipe, data }) => tell(`  sends ${pipe.to.name} ${brief(data)}`));
  sim.on('arrived', ({ from, data }) => tell(`gets from ${from.name} ${brief(data)}`));
  for (const event of ['called', 'started', 'finished', 'dispatched'])
    sim.on(event, (mark) => tell(`  ${event} ${nameOf(mark)}`));
  sim.on('settled', (call) =>
    tell(`  settled ${nameOf(call)} ${brief(call.outcome.error?.message)}`),
  );
  sim.on('heard', ({ side }, mark) => tell(`  its ${side} side heard ${nameOf(mark)}`));
  for (const event of ['forked', 'died', 'exited'])
    sim.on(event, ({ realm }) => tell(`  ${event} ${realm.name}`));
  sim.on('logged', (line) => tell(`  logs ${line}`));
}
