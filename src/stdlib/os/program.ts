// The program itself and its surroundings: arguments, the environment, ending and sleeping.

import nodeOs from 'node:os';
import { sep } from 'node:path';
import { SYSTEM_NAME } from '../../native/os/family';
import { refuseNul } from '../../system/errors';
import { getVariable, setVariable, variableOr } from '../../system/process/environment';
import { sleep } from '../../system/waiting';
import { any, bool, number, string } from '../../vm/declare/params';
import { Halt } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import { os } from './module';

os.constant('platform', {
  doc: 'The name of the system, such as `linux`, `osx` or `windows`.',
  value: () => SYSTEM_NAME,
});
os.constant('args', {
  doc: 'The command line: the interpreter, the script, and then its arguments.',
  value: (vm) => vm.host.args.map(admit),
});
os.constant('exe_path', { doc: 'The path of the interpreter.', value: (vm) => admit(vm.host.args.at(0) ?? '') });
os.constant('path_separator', { doc: 'What stands between the parts of a path.', value: () => sep });

const ENTRY_TYPES: readonly (readonly [name: string, value: number, meaning: string])[] = [
  ['DT_UNKNOWN', 0, 'an entry of unknown kind'],
  ['DT_FIFO', 1, 'a named pipe'],
  ['DT_CHR', 2, 'a character device'],
  ['DT_DIR', 4, 'a folder'],
  ['DT_BLK', 6, 'a block device'],
  ['DT_REG', 8, 'an ordinary file'],
  ['DT_LNK', 10, 'a symbolic link'],
  ['DT_SOCK', 12, 'a socket'],
  ['DT_WHT', 14, 'a whiteout'],
];

for (const [name, value, meaning] of ENTRY_TYPES)
  os.constant(name, { doc: `The system's code for ${meaning}.`, value });

os.define('exit', {
  doc: 'Ends the program with the status. Embedded, it ends only the script.',
  params: [number('status').default(0)],
  run: (status) => {
    throw new Halt('exit', status & 0xff);
  },
});

os.define('sleep', {
  doc: 'Waits for that many seconds, which may be a fraction.',
  params: [number('seconds')],
  example: ['var start = time(); os.sleep(0.01); time() > start', 'true'],
  run: (seconds, vm) => sleep(vm, seconds),
});

os.define('info', {
  doc: 'What `uname` knows: `sysname`, `nodename`, `version`, `release` and `machine`.',
  needs: 'env',
  example: ['os.info().keys()', '[sysname, nodename, version, release, machine]'],
  run: () =>
    Dict.of({
      sysname: nodeOs.type(),
      nodename: admit(nodeOs.hostname()),
      version: nodeOs.version(),
      release: nodeOs.release(),
      machine: nodeOs.machine(),
    }),
});

os.define('get_env', {
  doc: 'The environment variable, or `default` if it is not set.',
  params: [string('name'), any('default').default(null)],
  needs: 'env',
  example: ["os.get_env('NO_SUCH_VARIABLE', 'unset')", 'unset'],
  run: variableOr,
});

os.define('set_env', {
  doc: 'Sets the environment variable, unless it is set already and `overwrite` is false. False if the name is empty or has `=`.',
  params: [string('name'), string('value'), bool('overwrite').default(false)],
  needs: 'env',
  example: ["os.set_env('FLAVOUR', 'oat'); os.get_env('FLAVOUR')", 'oat'],
  run: (name, value, overwrite) => {
    refuseNul(name, 'the name of the variable');
    refuseNul(value, 'the value of the variable');
    if (name === '' || name.includes('=')) return false;
    if (overwrite || getVariable(name) === undefined) setVariable(name, value);
    return true;
  },
});
