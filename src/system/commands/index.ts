// Running a command in the shell.

import { hasPosixLibc } from '../../native/koffi';
import type { Vm } from '../../vm/vm';
import { refuseNul } from '../errors';
import { PipedCommands } from './piped';
import { runPortably } from './portable';

/** Gives its standard output. Only Linux needs real pipes: it opens `/dev/stdout` anew, which a socket refuses. */
export function runCommand(vm: Vm, command: string): Uint8Array {
  refuseNul(command, 'the command');
  vm.flush();
  const hasPipes = process.platform === 'linux' && hasPosixLibc();
  return hasPipes ? vm.service(PipedCommands).run(command) : runPortably(vm.host, command);
}
