const path = require('node:path');
const webpack = require('webpack');

const config = {
  mode: 'production',
  target: 'web',
  entry: './story.js',
  output: { path: path.resolve('dist'), filename: 'story.js', publicPath: './' },
  module: { rules: [{ test: /\.eipc$/, type: 'asset/source' }] },
  // Minifying React is slow and says nothing about eipc.
  optimization: { minimize: false },
  performance: false,
};

webpack(config, (error, stats) => {
  if (error) throw error;
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
});
