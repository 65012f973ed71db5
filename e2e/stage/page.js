// What every page on the stage can use.
import * as hooks from 'eipc/react';
import * as renderer from 'eipc/renderer';
import * as React from 'react';
import { createRoot } from 'react-dom/client';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

window.kit = {
  ...renderer,
  ...hooks,
  React,
  createRoot,
  pause,
  /** What `act` gives, or the plain facts of what it throws. */
  async outcome(act) {
    try {
      return await act();
    } catch (error) {
      const { name, message, code, data } = error;
      return { name, message, code, data, isError: error instanceof Error };
    }
  },
  /** For the hostile preload: calls routes 0 to 9 by every channel, as both sides, under a token. */
  async probe(token = window.raw.welcome()?.token) {
    const { raw } = window;
    for (let route = 0, id = 100; route < 10; route++) {
      for (const side of [0, 1]) {
        const call = () => [3, 0, (id += 2) + side, route];
        const text = () => JSON.stringify(call());
        const plain = () => new Set([[0, (id += 2) + side, route]]);
        for (const packet of [text, plain, () => JSON.stringify([...call(), ...call()])]) {
          raw.send('eipc:send', token, side, 0, packet());
          raw.sendSync('eipc:sync', token, side, 0, packet());
          raw.lane(token, `${id} ${side} 0 ${text()}`);
          await raw.invoke(`eipc:route:${route}`, token, side, 0, packet());
        }
        raw.send('eipc:send', token, side, 0, JSON.stringify([2, 8, route]));
      }
    }
    await pause(30);
    return raw.heard();
  },
  async until(condition) {
    while (!(await condition())) await pause(5);
  },
};
