import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/** Shorter than a test's timeout, so that a hung program is stopped and its output is shown. */
const DEFAULT_TIMEOUT_MS = 100_000;

// The npm that runs these tests tells its children of the checkout, through npm_* variables.
const CHECKOUT_ONLY = /^(npm_(package|lifecycle|config_local_prefix)|NODE_PATH$|FORCE_COLOR$)/i;
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !CHECKOUT_ONLY.test(name)),
);

function launch(cwd, [command, ...args], env, options) {
  // On Windows, npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && command === 'npm';
  return spawn(command, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd,
    shell,
    env: { ...inherited, NODE_ENV: undefined, EIPC_ENV: undefined, NO_COLOR: '1', ...env },
    ...options,
  });
}

/** Runs a program to its end. Gives its exit code and all that it printed. */
export function execute(cwd, command, { env = {}, timeout = DEFAULT_TIMEOUT_MS } = {}) {
  const stdio = ['ignore', 'pipe', 'pipe'];
  const child = launch(cwd, command, env, { timeout, killSignal: 'SIGKILL', stdio });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...printed }));
  });
}

/** The same, for a program that has to succeed. */
export async function succeed(cwd, command, options) {
  const result = await execute(cwd, command, options);
  if (result.code === 0) return result;
  throw new Error(
    `"${command.join(' ')}" in ${cwd} exited with ${result.code}:\n${result.stdout}${result.stderr}`,
  );
}

/** For a program that was started with `detached`. */
export function stopGroup(pid) {
  if (process.platform === 'win32')
    return void spawnSync('taskkill', ['/pid', `${pid}`, '/t', '/f']);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Keeps a program running, with all that it starts, while `use` looks at what it prints. */
export async function whileRunning(cwd, command, env, use) {
  const child = launch(cwd, command, env, { detached: true });
  const closed = once(child, 'close');
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (printed += text));
  child.on('exit', (code) => (printed += `\nExited with ${code}.`));
  try {
    await use(() => printed);
  } finally {
    stopGroup(child.pid);
    await closed;
  }
}

/** The command that runs an installed package's bin, and never fetches one. */
export const bin = (...words) => ['npm', 'exec', '--no', '--', ...words];

export const node = (...words) => [process.execPath, ...words];
