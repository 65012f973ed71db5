// Has Electron Forge's own Vite plugin build main, as it does for `start` or for `package`.
const { VitePlugin } = require('@electron-forge/plugin-vite');
const { Listr } = require('listr2');

const plugin = new VitePlugin({
  build: [{ entry: 'main-dev.mjs', config: 'forge.vite.config.cjs', target: 'main' }],
  renderer: [],
});
plugin.init(__dirname, {});
const [hook] = plugin.getHooks()[process.argv[2]];

new Listr([{ title: 'Forge', task: (_, task) => hook.call(task) }]).run().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
