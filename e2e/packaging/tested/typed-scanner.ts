import { serve } from 'eipc/utility';

serve('Library').then(({ Scanner }) =>
  Scanner.setImplementation({ scan: (data: Uint8Array) => data.reverse() }),
);
