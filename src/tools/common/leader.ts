// A process in which a tool runs a program. It leads a group, so all that it starts can be ended with it.

import { spawn, type ChildProcess } from 'node:child_process';
import { Guard } from '../../embed/node/spawn/warden';
import { whereAble } from '../../native/failures';
import { packageFile } from '../../native/installation';
import { thisOs } from '../../native/os';
import { succeeds } from '../../system/errors';
import { packedVariables, restoreVariables } from '../../system/process/environment';

/** After the end, something that has left the process's group may still hold its output open. */
export const OUTPUT_PATIENCE_MS = 1000;

interface Setting {
  readonly stdin?: 'pipe';
  readonly cwd?: string;
  /** Changes to our own. */
  readonly env?: NodeJS.ProcessEnv;
}

/** Runs the command again. The first word is the tool's flag. */
export function startLeader(words: readonly string[], { stdin, cwd, env }: Setting = {}): ChildProcess {
  return spawn(process.execPath, [...process.execArgv, packageFile('blade.js', words[0]), ...words], {
    // The last is the sentinel's lifeline.
    stdio: [stdin ?? 'ignore', 'pipe', 'pipe', 'ignore', 'pipe'],
    cwd,
    env: { ...packedVariables(), ...env },
    detached: whereAble(() => thisOs().process.detachesLeader) ?? true,
    windowsHide: true,
  });
}

/** The first thing that the process does. */
export function becomeLeader(): void {
  restoreVariables();
  whereAble(() => thisOs().process.leadGroup());
  // Its sentinel ends this process, and all that it has started, if the tool dies.
  new Guard(Infinity);
}

export function killGroupOf(leader: ChildProcess): void {
  const { pid } = leader;
  if (pid === undefined) return;
  if (whereAble(() => succeeds(() => thisOs().process.killGroup(pid))) !== true) leader.kill('SIGKILL');
}
