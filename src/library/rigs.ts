// How a tool gets into every VM of a program that it runs. Threads and child processes are told only the tool's name
// (`Host.rigging`). They start from the command's code, which has listed the tools here.

import type { Library } from '../vm/host';
import type { Vm } from '../vm/vm';

export interface Rig {
  extend(library: Library): Library;
  /** Comes before any code is compiled. */
  attach(vm: Vm): void;
}

export const rigs = new Map<string, () => Rig>();
