require('eipc/utility')
  .serve('Test')
  .then(() => Promise.reject(new Error('no database')));
