import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');
export const command = path.join(root, 'dist/cli/eipc.cjs');

/** A temporary folder with these files, in which the built eipc is installed. */
export function project(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eipc test ')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (name) => path.join(folder, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      encoding: 'utf8',
    });
    return { status, output: stdout + stderr };
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    at,
    write,
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    has: (name) => fs.existsSync(at(name)),
    eipc: (...args) => node(command, ...args),
    /** Type-checks the folder, declaration files included unless told otherwise. */
    tsc(options = {}) {
      fs.mkdirSync(at('node_modules'), { recursive: true });
      for (const name of [
        'electron',
        'zod',
        'react',
        'vue',
        'vitest',
        '@types',
        '@testing-library',
      ]) {
        fs.symlinkSync(
          path.join(root, 'node_modules', name),
          at(`node_modules/${name}`),
          'junction',
        );
      }
      fs.symlinkSync(root, at('node_modules/eipc'), 'junction');
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: 'preserve',
        target: 'es2022',
        jsx: 'react-jsx',
        types: ['node'],
        ...options,
      };
      write('tsconfig.json', JSON.stringify({ compilerOptions }));
      return node(path.join(root, 'node_modules/typescript/lib/tsc.js'), '--pretty', 'false')
        .output;
    },
  };
}
