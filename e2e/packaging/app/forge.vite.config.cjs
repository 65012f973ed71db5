const eipc = require('eipc/vite');

module.exports = { plugins: [eipc()] };
