import { serve } from 'eipc/utility';
import { spin } from './spin.js';

void serve('Bench').then(({ Worker }) =>
  Worker.setImplementation({ add: (a, b) => a + b, work: spin }),
);
