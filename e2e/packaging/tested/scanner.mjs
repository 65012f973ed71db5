import { serve } from 'eipc/utility';

serve('Library').then(({ Scanner }) =>
  Scanner.setImplementation({
    scan: (data, { signal }) => (signal.aborted ? data : data.reverse()),
  }),
);
