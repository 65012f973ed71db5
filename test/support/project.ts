import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');
export const command = path.join(root, 'dist/cli/eipc.cjs');

const LINKED = [
  'electron',
  'zod',
  'react',
  'react-dom',
  'happy-dom',
  'vue',
  'vite',
  'vitest',
  '@types',
  '@testing-library',
];

export const schema = (module, member = 'go()') =>
  `module ${module}\nvalidator V = AND(origin is "app://a" is_main_frame is true)\n[RendererAPI] [Validator=V] interface I { ${member} }`;

/** A temporary folder with these files, in which the built eipc is installed. */
export function project(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eipc test ')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (name) => path.join(folder, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  const nodeIn = (name, ...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: at(name),
      encoding: 'utf8',
    });
    return { status, output: stdout + stderr };
  };
  const node = (...args) => nodeIn('.', ...args);
  const install = () => {
    if (fs.existsSync(at('node_modules/eipc'))) return;
    fs.mkdirSync(at('node_modules'), { recursive: true });
    for (const name of LINKED)
      fs.symlinkSync(path.join(root, 'node_modules', name), at(`node_modules/${name}`), 'junction');
    fs.symlinkSync(root, at('node_modules/eipc'), 'junction');
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    at,
    write,
    node,
    install,
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    has: (name) => fs.existsSync(at(name)),
    eipc: (...args) => node(command, ...args),
    eipcIn: (name, ...args) => nodeIn(name, command, ...args),
    /** Type-checks the folder, declaration files included unless told otherwise. */
    tsc(options = {}, lists = {}) {
      install();
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: 'preserve',
        target: 'es2022',
        jsx: 'react-jsx',
        types: ['node'],
        ...options,
      };
      write('tsconfig.json', JSON.stringify({ compilerOptions, ...lists }));
      return node(path.join(root, 'node_modules/typescript/lib/tsc.js'), '--pretty', 'false')
        .output;
    },
  };
}
