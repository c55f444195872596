// Whole folders: walking and copying them, and making temporary ones.

import fs from 'node:fs';
import { basename, join, sep } from 'node:path';
import { temporaryPath } from '../../native/temporary-path';
import { errorCode, refuseNul, system, systemFault, systemPath } from '../../system/errors';
import { isInside, isSame, joined } from '../../system/paths';
import { isFolder, ownStatsAt, statsAt } from '../../system/stats';
import { string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { admit } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { entriesOf } from './folders';
import { os } from './module';

export const isRealFolder = (path: string): boolean =>
  system(() => fs.lstatSync(systemPath(path), { throwIfNoEntry: false }))?.isDirectory() === true;

/** The path of each entry from the root on: in order, and a folder before what is in it. Links are not followed. */
export function* below(vm: Vm, root: string, namesIn: (folder: string) => string[] = entriesOf): Generator<string> {
  const pending = namesIn(root).sort().reverse();
  for (let way, count = 1; (way = pending.pop()) !== undefined; count++) {
    checkLength('list', count);
    vm.host.poll?.();
    yield way;
    const path = joined(root, way);
    if (isRealFolder(path)) for (const name of namesIn(path).sort().reverse()) pending.push(way + sep + name);
  }
}

os.define('walk', {
  doc: 'The path of every file and folder below a folder: in order, and a folder before what is in it. Links are not followed.',
  isAddition: true,
  params: [string('path')],
  needs: 'files',
  example: ["os.create_dir('a/b/c'); os.walk('a').map(os.base_name)", '[b, c]'],
  run: (root, vm) => Array.from(below(vm, root), (way) => joined(root, way)),
});

function copyEntry(from: string, to: string): void {
  const [source, target] = [systemPath(from), systemPath(to)];
  const stats = fs.lstatSync(source);
  if (stats.isDirectory()) {
    fs.mkdirSync(target, { recursive: true, mode: stats.mode | fs.constants.S_IRWXU });
  } else if (stats.isFile()) {
    fs.copyFileSync(source, target);
  } else if (stats.isSymbolicLink()) {
    if (ownStatsAt(to)) fs.unlinkSync(target);
    fs.symlinkSync(fs.readlinkSync(source, 'buffer'), target);
  } else {
    throw new Fault('Exception', `${from} is a pipe, a socket or a device, and cannot be copied`);
  }
}

/** Node blames the source, even where the fault is the target's. */
function namingBoth(from: string, to: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const code = errorCode(error);
    throw code === undefined || code.startsWith('ERR_') ? error : systemFault(code, `cannot copy ${from} to ${to}`);
  }
}

/** Links are resolved as far as the path exists. */
function trueForm(path: string): string {
  const parent = join(path, '..');
  if (statsAt(path) || isSame(parent, path)) return admit(fs.realpathSync.native(systemPath(path)));
  return join(trueForm(parent), basename(path));
}

function copy(from: string, given: string, vm: Vm): string {
  vm.flush();
  const isTree = fs.statSync(systemPath(from)).isDirectory();
  const to = !isTree && isFolder(given) ? joined(given, basename(from)) : given;
  const [source, target] = [trueForm(from), trueForm(to)];
  if (isSame(source, target)) throw new Fault('ValueError', `cannot copy ${from} onto itself`);
  if (isInside(source, target)) throw new Fault('ValueError', `cannot copy ${from} into itself`);
  namingBoth(from, to, () => copyEntry(source, to));
  for (const way of isTree ? below(vm, source) : [])
    namingBoth(joined(from, way), joined(to, way), () => copyEntry(joined(source, way), joined(to, way)));
  return to;
}

os.define('copy', {
  doc:
    'Copies a file to a path or into a folder, or all that is in a folder to another, and gives the path of the copy. ' +
    'Files that are there already are replaced, and links within a folder stay links.',
  isAddition: true,
  params: [string('from'), string('to')],
  needs: 'files',
  example: ["file('a', 'w').write('hi'); os.copy('a', 'b'); file('b').read()", 'hi'],
  run: (from, to, vm) => system(() => copy(from, to, vm)),
});

function temporaryPathWith(suffix: string): string {
  refuseNul(suffix, 'the suffix');
  if (basename(`x${suffix}`) !== `x${suffix}`) throw new Fault('ValueError', 'the suffix cannot name a folder');
  return admit(temporaryPath() + suffix);
}

for (const [kind, noun, make] of [
  ['file', 'file', (path: string | Buffer) => fs.writeFileSync(path, '', { flag: 'wx', mode: 0o600 })],
  ['dir', 'folder', (path: string | Buffer) => fs.mkdirSync(path, 0o700)],
] as const) {
  os.define(`temp_${kind}`, {
    doc: `Makes an empty ${noun} that only this user can read, in the system's temporary folder, and gives its path. It stays until it is removed.`,
    isAddition: true,
    params: [string('suffix').default('')],
    needs: 'files',
    example:
      kind === 'file'
        ? ["var path = os.temp_file('.csv'); [path.ends_with('.csv'), file(path).delete()]", '[true, true]']
        : ['os.remove_dir(os.temp_dir())', 'true'],
    run: (suffix) => {
      const path = temporaryPathWith(suffix);
      system(() => make(systemPath(path)));
      return path;
    },
  });
}
