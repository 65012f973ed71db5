import { createUseStore } from '@zubridge/electron';
import type { Row } from '../data.js';
import type { Client } from './client.js';

export function zubridgeClient(): Partial<Client> {
  const store = createUseStore<{ rows?: Row[] }>();
  return {
    tableStore: {
      onStateChange: (listener) => store.subscribe(({ rows }) => listener(rows ?? [])),
    },
  };
}
