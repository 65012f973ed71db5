const { serve } = require('eipc/utility');

serve('Library').then(({ Scanner }) =>
  Scanner.setImplementation({
    scan: (data, { signal }) => (signal.aborted ? data : data.reverse()),
  }),
);
