// An app that calls its utility process before `ready`, and then keeps it busy for good.
import { registerSchema } from 'eipc/main';
import { app } from 'electron';

const { schema, entry } = JSON.parse(process.env.STAGE_WORK);
const source = `module Test validator Own = AND(origin is "app://main") ${schema}`;
const { methods } = registerSchema({ source }).Work.runIn(entry);
const wasReady = app.isReady();

globalThis.early = methods.who().then(({ pid }) => {
  methods.spin().catch(() => {});
  return { wasReady, pid };
});
