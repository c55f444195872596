// Commands through Node's own `spawnSync`. Only a time limit can stop one, and the environment passes as UTF-8.

import type childProcess from 'node:child_process';
import type nodeOs from 'node:os';
import { blocking } from '../../native/blocking';
import { thisOs } from '../../native/os';
import { SIGNAL_STATUS } from '../../native/os/interface';
import { Halt } from '../../vm/errors';
import type { Host } from '../../vm/host';
import { checkLength, LONGEST_TIMEOUT_MS, MAX_STRING_LENGTH } from '../../vm/limits';
import { asFault, errorCode, system, systemFault } from '../errors';
import { failureOf, type Launch, type Outcome } from './program';

type Result = childProcess.SpawnSyncReturns<Buffer>;

/** If `options` has a timeout and that passes first, the result has an error. */
function spawn(
  host: Host,
  [program, ...args]: readonly string[],
  options: childProcess.SpawnSyncOptions,
  failure: string,
): Result {
  const { spawnSync } = require('node:child_process') as typeof childProcess;
  const [hosts, own] = [host.timeLeft?.() ?? Infinity, options.timeout ?? Infinity];
  const timeout = Math.ceil(Math.min(hosts, own, LONGEST_TIMEOUT_MS));
  const settings = {
    ...options,
    timeout,
    maxBuffer: MAX_STRING_LENGTH,
    killSignal: 'SIGKILL',
    encoding: 'buffer',
  } as const;
  const result = system(() => blocking(() => spawnSync(program, args, settings)));
  const code = errorCode(result.error);
  if (code === 'ETIMEDOUT' && hosts <= own) throw new Halt('timeout');
  host.poll?.();
  if (code === 'ENOBUFS') checkLength('string', MAX_STRING_LENGTH + 1);
  // A program need not read all of its input.
  if (result.error === undefined || ['ETIMEDOUT', 'EPIPE', 'EOF'].includes(code ?? '')) return result;
  throw code === undefined ? asFault(result.error) : systemFault(code, failure);
}

export function runLinePortably(host: Host, command: string): Uint8Array {
  const { stdin, stderr } = host;
  const stdio: childProcess.StdioOptions = [stdin.fd ?? 'ignore', 'pipe', stderr.fd ?? 'pipe'];
  const result = spawn(host, [thisOs().commands.forNode(command)], { shell: true, stdio }, 'could not run the command');
  if (stderr.fd === undefined && result.stderr.length > 0) stderr.write(result.stderr);
  return result.stdout;
}

export function runProgramPortably(host: Host, launch: Launch): Outcome {
  const { argv, input, folder: cwd, variables, timeoutMs: timeout } = launch;
  const env = Object.fromEntries(variables.map((entry) => entry.split(/=(.*)/s, 2) as [string, string]));
  const { status, signal, stdout, stderr, error } = spawn(host, argv, { input, cwd, env, timeout }, failureOf(launch));
  const { signals } = (require('node:os') as typeof nodeOs).constants;
  return {
    status: status ?? SIGNAL_STATUS + signals[signal ?? 'SIGKILL'],
    stdout,
    stderr,
    isLate: errorCode(error) === 'ETIMEDOUT',
  };
}
