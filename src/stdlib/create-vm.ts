import type * as compiler from '../compiler/compile';
import type { Host } from '../vm/host';
import { Vm } from '../vm/vm';
import { library } from './library';

/** A VM with the standard library. The parser loads at the first compilation, which most threads never reach. */
export function createVm(host: Host): Vm {
  return new Vm(host, library, (source, options) =>
    (require('../compiler/compile') as typeof compiler).compile(source, options),
  );
}
