import type * as compiler from '../compiler/compile';
import type { Host, Library } from '../vm/host';
import { heapWatch } from '../vm/limits';
import { Vm, type Compiler } from '../vm/vm';
import type * as compat from './compat';
import { library } from '.';
import { rigs } from './rigs';
import { pacedHeapCheck } from '../system/v8/heap';
import { compileCached } from '../system/caches/program-cache';

/** The parser loads at the first compilation, which a thread or a cached script never reaches. */
const compile: Compiler = (source, options) =>
  (require('../compiler/compile') as typeof compiler).compile(source, options);

/** The cache holds only plain bytecode. */
const compileOrRecall: Compiler = (source, options) =>
  options?.interactive || options?.marksStatements
    ? compile(source, options)
    : compileCached(source, () => compile(source, options));

/** A VM with the standard library. */
export function createVm(host: Host): Vm {
  if (host.ownsProcess) heapWatch.check ??= pacedHeapCheck();
  const chosen = host.compat ? (require('./compat') as typeof compat).withCompat(library) : library;
  const vmWith = (given: Library): Vm => new Vm(host, given, host.ownsProcess ? compileOrRecall : compile);
  const rig = host.rigging && rigs.get(host.rigging.tool)?.();
  if (rig === undefined) return vmWith(chosen);
  const vm = vmWith(rig.extend(chosen));
  rig.attach(vm);
  return vm;
}
