require('eipc/utility');

throw new Error('no database');
