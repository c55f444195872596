// Where the package's own files are: those that start threads and processes, and koffi. None of them can be bundled.
// If a host's bundler has moved this code, the package is sought where the host's program would find it.

import fs from 'node:fs';
import type nodeModule from 'node:module';
import { dirname, join } from 'node:path';
import { name, version } from '../../package.json';
import { Fault } from '../vm/errors';

/** No other folder has both. */
const LANDMARKS = ['spawned.js', 'sentinel.js'];
const ownFolder = typeof __dirname === 'string' ? __dirname : process.cwd();

let found: string | undefined;

function requireFrom(folder: string): NodeJS.Require {
  // Node stops following links, as pnpm lays them, if the last thing that anyone asked it about was a pipe.
  fs.statSync(folder, { throwIfNoEntry: false });
  return (require('node:module') as typeof nodeModule).createRequire(join(folder, 'index.js'));
}

function installedNear(folder: string): string | undefined {
  try {
    const manifest = requireFrom(folder).resolve(`${name}/package.json`);
    const installed = JSON.parse(fs.readFileSync(manifest, 'utf8')) as { version?: string };
    return installed.version === version ? join(dirname(manifest), 'dist') : undefined;
  } catch {
    return undefined;
  }
}

/** The package's `dist`, if it is to be had. */
export function packageFolder(): string | undefined {
  const isOurs = (folder: string): boolean => LANDMARKS.every((file) => fs.existsSync(join(folder, file)));
  return (found ??=
    [ownFolder, dirname(ownFolder)].find(isOurs) ?? installedNear(ownFolder) ?? installedNear(process.cwd()));
}

/** `user` is what needs it, for the complaint. */
export function packageFile(file: string, user: string): string {
  const folder = packageFolder();
  if (folder !== undefined && fs.existsSync(join(folder, file))) return join(folder, file);
  const hint = `a bundle cannot hold it, so ${name} ${version} must be installed beside the bundle`;
  throw new Fault('Exception', `${user} needs the file dist/${file} of the ${name} package`, hint);
}

/** Loads a dependency in a way that no bundler follows. */
export function requireInstalled(dependency: string): unknown {
  return requireFrom(packageFolder() ?? ownFolder)(dependency);
}
