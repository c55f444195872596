// What a package's nyssa.json asks for besides its files: scripts to run, and a command in .blade.

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { packageFile } from '../../native/installation';
import { CONVENTIONS } from '../../native/os/conventions';
import { packedVariables } from '../../system/process/environment';
import { endOf } from './children';
import { isFile, isTaken, readIfThere } from './disk';
import type { Hook, Manifest } from './manifest';
import { about, problem } from './problems';
import { BLADE_FOLDER, type Errand } from './project';
import type { Write } from './transaction';

const RUNNABLE = 0o755;

function pathWithin(text: string, hook: Hook): string {
  const parts = text.split(/[\\/]/).filter((part) => part !== '.');
  if (parts[0] === '' || parts.includes('..') || /[\p{C}":]/u.test(text))
    throw problem(`its ${hook}, '${text}', is not a path inside the package`);
  return parts.join('/');
}

/** nyssa lets arguments follow the script's name. */
export async function runScript(name: string, folder: string, hook: Hook, text: string, errand: Errand): Promise<void> {
  const [script, ...args] = isFile(join(folder, text)) ? [text] : text.trim().split(/\s+/);
  const path = about(name, () => join(folder, pathWithin(script, hook)));
  errand.progress.say(`Running ${text} of ${name}`);
  const words = [
    ...process.execArgv,
    packageFile('blade.js', '--run-scripts'),
    ...errand.scriptFlags,
    '--',
    path,
    ...args,
  ];
  const child = spawn(process.execPath, words, { cwd: folder, stdio: 'inherit', env: packedVariables() });
  const status = await endOf(child, errand.interruption);
  if (status !== 0) throw problem(`${name}: its ${hook} script ended with status ${status}`);
}

/** Each finds the script from its own place, so that the project can move. */
const LAUNCHERS: Readonly<Record<string, ((path: string) => string) | undefined>> = {
  '': (path) => `#!/bin/sh\nexec blade "$(dirname "$0")"/'${path.replaceAll("'", "'\\''")}' "$@"\n`,
  '.cmd': (path) => `@blade "%~dp0${path.replaceAll('%', '%%')}" %*\r\n`,
};

/** Ours and nyssa's both name the package's folder. */
function isLauncher(path: string, name: string): boolean {
  return isFile(path) && String(readIfThere(path)).replaceAll('\\', '/').includes(`libs/${name}/`);
}

/** Gives the package its command, or takes away one that it no longer has. */
export function launcherWrites(root: string, name: string, manifest: Manifest, { progress }: Errand): Write[] {
  const cli = manifest.text('cli');
  const script = cli && about(name, () => `libs/${name}/${pathWithin(cli, 'cli')}`);
  return CONVENTIONS.programSuffixes.flatMap((suffix) => {
    const [textFor, path] = [LAUNCHERS[suffix], join(root, BLADE_FOLDER, name + suffix)];
    if (textFor === undefined) return [];
    if (!isTaken(path) || isLauncher(path, name))
      return [{ path, contents: script ? Buffer.from(textFor(script)) : undefined, mode: RUNNABLE }];
    if (script) progress.warn(`${name} gets no command, since ${join(BLADE_FOLDER, name + suffix)} is taken`);
    return [];
  });
}
