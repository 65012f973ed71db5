require('eipc/utility').serve('Test');
