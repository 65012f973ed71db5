const fs = require('node:fs');
const path = require('node:path');
const webpack = require('webpack');

const bundle = (target, entry, filename) => ({
  mode: 'production',
  target,
  entry,
  output: { path: path.resolve('out'), filename },
  module: { rules: [{ test: /\.eipc$/, type: 'asset/source' }] },
});

const bundles = [
  bundle('electron-main', './main-inlined.mjs', 'main/index.js'),
  bundle('electron-main', './main.mjs', 'main/with-paths.js'),
  bundle('electron-preload', './preload.mjs', 'preload/index.cjs'),
  // Minifying React is slow and says nothing about eipc.
  {
    ...bundle('web', './page.js', 'renderer/page.js'),
    optimization: { minimize: false },
    performance: false,
  },
];

webpack(bundles, (error, stats) => {
  if (error) throw error;
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
  fs.copyFileSync('index.html', 'out/renderer/index.html');
});
