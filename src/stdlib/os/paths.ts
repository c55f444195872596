import { basename, dirname, isAbsolute, sep } from 'node:path';
import { refuseNul } from '../../system/errors';
import { realPathOf } from '../../system/module-files';
import { joined, tidyFolder } from '../../system/paths';
import { changeWorkingFolder } from '../../system/process/working-folder';
import { string } from '../../vm/declare/params';
import { trimEnd, trimStart, unpadded } from '../core/string';
import { os } from './module';

os.define('cwd', {
  doc: 'The working folder.',
  needs: 'files',
  example: ["os.cwd() == os.real_path('.')", 'true'],
  run: () => realPathOf('.'),
});

os.define('change_dir', {
  doc: 'Changes the working folder of the whole process, and tells whether that worked.',
  params: [string('path')],
  needs: 'files',
  example: ["os.change_dir('absent')", 'false'],
  run: changeWorkingFolder,
});

os.define('real_path', {
  doc: 'The absolute path with links resolved, or the path as it is if nothing is there.',
  params: [string('path')],
  needs: 'files',
  example: ["os.real_path('absent')", 'absent'],
  run: realPathOf,
});

function joinPaths(parts: readonly string[]): string {
  const named = parts.map((part) => trimEnd(trimStart(part))).filter((part) => part !== '');
  return named.reduce((path, part) => (path === '' ? part : joined(path, part)), '');
}

os.define('abs_path', {
  doc: 'The path made absolute. Nothing need be there.',
  params: [string('path')],
  needs: 'files',
  example: ["os.abs_path('absent') == os.join_paths(os.cwd(), 'absent')", 'true'],
  run: (path) => {
    refuseNul(path, 'the path');
    const real = isAbsolute(path) ? path : realPathOf(path);
    return isAbsolute(real) ? real : joinPaths([realPathOf('.'), real]);
  },
});

os.define('join_paths', {
  doc: 'The parts with one separator between each two.',
  params: [string('parts').rest()],
  example: ["os.join_paths('/usr/', '/lib', 'blade')", '/usr/lib/blade'],
  run: joinPaths,
});

os.define('dir_name', {
  doc: 'The path without its last part.',
  params: [string('path')],
  example: ["os.dir_name('/usr/lib/a.b')", '/usr/lib'],
  run: (path) => tidyFolder(dirname(path)),
});

os.define('base_name', {
  doc: 'The last part of the path.',
  params: [string('path')],
  example: ["os.base_name('/usr/lib/a.b')", 'a.b'],
  run: (path) => basename(unpadded(path)) || (path === '' ? '.' : tidyFolder(unpadded(path)) || sep),
});
