// What every page on the stage can use.
import * as hooks from 'eipc/react';
import * as renderer from 'eipc/renderer';
import * as React from 'react';
import { createRoot } from 'react-dom/client';
import * as forgery from './forgery.js';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

window.kit = {
  ...renderer,
  ...hooks,
  React,
  createRoot,
  pause,
  codeOf: (error) => error.code,
  /** What `act` gives, or the plain facts of what it throws. */
  async outcome(act) {
    try {
      return await act();
    } catch (error) {
      const { name, message, data } = error;
      return {
        name,
        message,
        code: window.kit.codeOf(error),
        data,
        isError: error instanceof Error,
      };
    }
  },
  ...forgery,
  async until(condition) {
    while (!(await condition())) await pause(5);
  },
};
