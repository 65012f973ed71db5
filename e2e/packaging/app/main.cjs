const { runShop } = require('./shop.cjs');
const electron = require('electron');
const { preloadPath, registerSchema } = require('eipc/main');

runShop(electron, registerSchema('app.eipc'), {
  preload: preloadPath,
  page: 'out/renderer/index.html',
});
