// Runs the built `blade` command.

import { spawn } from 'node:child_process';
import path from 'node:path';
import { scratch } from './scratch';

export const ROOT = path.resolve(__dirname, '../..');
export const BLADE = path.join(ROOT, 'dist/blade.js');
/** Set BLADE_NODE to try another Node. */
export const NODE = process.env.BLADE_NODE ?? process.execPath;
export const ENV = {
  ...process.env,
  TZ: 'UTC',
  NO_COLOR: '1',
  no_proxy: '*',
  NODE_EXTRA_CA_CERTS: undefined,
  XDG_CACHE_HOME: path.join(ROOT, 'node_modules/.cache'),
};

/** Compares every shared object in full at each synchronisation. */
export const CHECKED = { BLADE_CHECK_SHARING: '1' };
export const ON_WORKERS = { ...CHECKED, BLADE_THREADS: 'workers' };

const TIME_LIMIT_MS = 50_000;

export interface Options {
  cwd?: string;
  stdin?: string | Uint8Array;
  env?: Record<string, string | undefined>;
  timeLimitMs?: number;
}

export interface Outcome {
  stdout: string;
  stderr: string;
  /** The exit status, or the name of the signal. */
  status: number | string | null;
}

/** Starts a program. `printed` resolves once its standard output contains the text. */
export function start(program: string, args: string[], { cwd, env, timeLimitMs = TIME_LIMIT_MS }: Options = {}) {
  const child = spawn(program, args, { cwd, env: { ...ENV, ...env }, timeout: timeLimitMs, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  child.stdin.on('error', () => undefined);
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ ...output, status: code ?? signal }));
  });
  const printed = (text: string) =>
    new Promise<string>((resolve, reject) => {
      const check = () => output.stdout.includes(text) && resolve(output.stdout);
      child.stdout.on('data', check);
      check();
      void ended.then(({ stderr }) => reject(new Error(`ended without printing ${text}: ${stderr}`)));
    });
  return { child, ended, printed };
}

export function execute(program: string, args: string[], options: Options = {}) {
  const { child, ended } = start(program, args, options);
  child.stdin.end(options.stdin);
  return ended;
}

export function blade(args: string[], options?: Options) {
  return execute(NODE, [BLADE, ...args], options);
}

/** Runs the code as `main.b` in a folder of its own. */
export function script(code: string, options?: Options & { flags?: string[] }) {
  return blade([...(options?.flags ?? []), 'main.b'], { cwd: scratch({ 'main.b': code }), ...options });
}

/** Runs a line of `sh` in which `blade` is the command. That gives it real pipes, and bytes that are not UTF-8. */
export function inShell(line: string, options?: Options) {
  return execute('sh', ['-c', `blade() { "${NODE}" "${BLADE}" "$@"; }\n${line}`], options);
}
