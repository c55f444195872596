import fs from 'node:fs';
import { sep } from 'node:path';
import { asFault, errorCode, succeeds, system, systemPath } from '../../system/errors';
import { isFolder } from '../../system/stats';
import { bool, either, number, string, whole } from '../../vm/declare/params';
import { textOfBytes } from '../../vm/values/text';
import { move, unpinFolder } from '../core/file/names';
import { os } from './module';

const ALL_ACCESS = 0o777;

os.define('create_dir', {
  doc: 'Makes a folder and, if `recursive`, those above it. False if it was there already.',
  params: [string('path'), either(number, bool)('permission').default(ALL_ACCESS), bool('recursive').default(true)],
  needs: 'files',
  example: ["[os.create_dir('a/b'), os.create_dir('a')]", '[true, false]'],
  run: (path, permission, recursive) => {
    if (fs.existsSync(systemPath(path))) return false;
    const mode = typeof permission === 'number' && permission >= 0 ? whole(permission) : ALL_ACCESS;
    try {
      fs.mkdirSync(systemPath(path), { mode, recursive });
    } catch (error) {
      if (errorCode(error) === 'EEXIST') return false;
      throw asFault(error);
    }
    return true;
  },
});

export function entriesOf(path: string): string[] {
  return system(() => fs.readdirSync(systemPath(path), 'buffer')).map(textOfBytes);
}

os.define('read_dir', {
  doc: 'The names in a folder, starting with `.` and `..`.',
  params: [string('path')],
  needs: 'files',
  gives: 'list',
  example: ["os.create_dir('a/b'); os.read_dir('a')", '[., .., b]'],
  run: (path) => ['.', '..', ...entriesOf(path)],
});

os.define('remove_dir', {
  doc: 'Removes a folder and the files in it. One that holds folders is removed only if `recursive`. Links are not followed.',
  params: [string('path'), bool('recursive').default(false)],
  needs: 'files',
  example: ["os.create_dir('a/b'); os.remove_dir('a', true); os.dir_exists('a')", 'false'],
  run: (path, recursive, vm) =>
    system(() => {
      const entries = fs.lstatSync(systemPath(path)).isDirectory() ? entriesOf(path) : [];
      const paths = entries.map((name) => systemPath(path + sep + name));
      const isRemovable = recursive || !paths.some((entry) => fs.lstatSync(entry).isDirectory());
      if (isRemovable) unpinFolder(vm, path);
      if (isRemovable) for (const entry of paths) fs.rmSync(entry, { recursive });
      fs.rmdirSync(systemPath(path));
      return true;
    }),
});

for (const name of ['is_dir', 'dir_exists']) {
  os.define(name, {
    doc: 'Whether there is a folder at the path.',
    params: [string('path')],
    needs: 'files',
    example: [`os.${name}('.')`, 'true'],
    run: isFolder,
  });
}

os.define('chmod', {
  doc: 'Sets the permissions of a file or a folder.',
  params: [string('path'), number('mode')],
  needs: 'files',
  example: ["os.create_dir('a'); os.chmod('a', 0c700); oct(file('a').stats().mode)", '40700'],
  run: (path, mode) => {
    system(() => fs.chmodSync(systemPath(path), whole(mode)));
    return true;
  },
});

os.define('rename', {
  doc: 'Moves a file or a folder, and tells whether that worked.',
  params: [string('old_name'), string('new_name')],
  needs: 'files',
  example: ["os.create_dir('a'); os.rename('a', 'b'); os.is_dir('b')", 'true'],
  run: (from, to, vm) => succeeds(() => move(vm, from, to)),
});
