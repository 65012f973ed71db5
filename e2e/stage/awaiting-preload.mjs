// An app's ESM preload. Its page does not start to load until these have all settled.
import 'eipc/preload';
import { connect } from 'eipc/renderer';
import { contextBridge } from 'electron';

const { Desk } = connect('Test');
const heard = [];
Desk.onRang((n) => heard.push(n));

contextBridge.exposeInMainWorld('awaited', {
  state: await Desk.papers.getState(),
  echoed: await Desk.echo([{ n: 1 }]),
  items: (await Array.fromAsync(Desk.count(2000))).length,
  heard: await Desk.ring(2).then(() => heard),
});
