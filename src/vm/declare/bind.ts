// Gives a native function its entry in one VM: the code that checks its arguments and words every complaint.
// Entries are specialised by arity and close over constants only, so V8 inlines them and makes no argument array.

import { Fault } from '../errors';
import { lateHint } from '../hints/late';
import { poll } from '../stack';
import type { MethodEntry } from '../values/function';
import { display } from '../values/display';
import { typeName, type Value } from '../values/value';
import type { Vm } from '../vm';
import { overseen } from './overseen';
import type { ConstantSpec, FunctionSpec, NativeCode } from './specs';

/** Checks the argument, of `count` in all, and gives what `run` should get for it. */
type Reader = (value: Value, count: number) => Value;

export function wrongType(name: string, position: number, expected: string, given: Value): Fault {
  const complaint = `${name}() expects argument ${position} as ${expected}, ${typeName(given)} given`;
  return new Fault('TypeError', complaint, lateHint('hintForUncalled', given));
}

/** The least and the most arguments that a call may have. */
export function arityOf({ params, strict, variadic }: FunctionSpec): [least: number, most: number] {
  const least = strict ? params.filter(({ traits }) => traits.presence === 'required').length : 0;
  return [least, strict && !variadic ? params.length : Infinity];
}

export function wrongCount({ name, params, variadic }: FunctionSpec, least: number, given: number): Fault {
  const bounded = least === params.length ? `${least}` : `between ${least} and ${params.length}`;
  const expected = variadic ? `minimum of ${least}` : bounded;
  return new Fault('ArgumentError', `${name}() expects ${expected} arguments, ${given} given`);
}

export function readerOf({ name, params, strict }: FunctionSpec, index: number): Reader {
  const { type, accepts, traits } = params[Math.min(index, params.length - 1)];
  const { presence, fallback, refusal } = traits;
  const takesNil = accepts(null);
  const readUnusual: Reader = (value, count) => {
    const given = index < count ? value : null;
    if (presence === 'optional' && (index >= count || (!strict && (given ?? null) === null))) return fallback;
    if (given === null && takesNil) return null;
    throw refusal?.(given) ?? wrongType(name, index + 1, type, given);
  };
  return (value, count) => (index < count && accepts(value) ? value : readUnusual(value, count));
}

/** What is to run for the function: its own code, unless threads must hear of each call or a time limit may end it. */
export function codeOf(vm: Vm, { path, params, run: own, needs, contact: declared }: FunctionSpec): NativeCode {
  // The globals and the methods of the types belong to no module, and all of them are restartable.
  const module = vm.library.module(path[0])?.declaration;
  const mayTakeLong = vm.stack.toll > 0 && module !== undefined && params.some(({ type }) => type !== 'number');
  const run = mayTakeLong ? overseen(own) : own;
  const needsAny = needs !== undefined || (module !== undefined && module.needs.length > 0);
  const contact = declared ?? module?.contact ?? (needsAny ? 'outside' : 'none');
  if (contact === 'outside') return goingOutside(vm, run);
  const needsThread = vm.hasFibers && module !== undefined && module.isRestartable !== true;
  if (contact === 'none' && !needsThread) return run;
  return (...args) => {
    if (needsThread) vm.needThread();
    if (contact === 'none' || vm.peers === undefined) return run(...args);
    vm.peers.exchange();
    const result = run(...args);
    vm.peers.exchange();
    return result;
  };
}

/** On one heap, whatever carries news between threads also orders their writes. */
function goingOutside(vm: Vm, run: NativeCode): NativeCode {
  return (...args) => {
    vm.peers?.goOutside();
    vm.outsideCalls++;
    try {
      return run(...args);
    } finally {
      vm.outsideCalls--;
      vm.peers?.exchange();
    }
  };
}

/** The spec that gives this VM the function's parameters and code, or the constant's value. */
export function specInForce<Spec extends FunctionSpec | ConstantSpec>({ library }: Vm, declared: Spec): Spec {
  return library.variantOf?.(declared) ?? declared;
}

export function entryOf(vm: Vm, declared: FunctionSpec): MethodEntry {
  const spec = specInForce(vm, declared);
  const run = codeOf(vm, spec);
  const { params, variadic, needs, acceptsReceiver } = spec;
  const { stack } = vm;
  const [least, most] = arityOf(spec);
  const enter = (self: Value, depth: number, count: number): void => {
    stack.depth = depth;
    // A built-in that is another's callback has no Blade code around it to poll.
    if (stack.toll !== 0 && (stack.fuel -= stack.toll) < 0) poll(vm);
    if (count < least || count > most) throw wrongCount(spec, least, count);
    if (needs !== undefined) vm.require(needs, `${spec.name}()`);
    if (acceptsReceiver !== undefined && !acceptsReceiver(self)) {
      throw new Fault('TypeError', `${spec.name}() needs an instance of its class, not ${display(self)}`);
    }
  };
  const readers = params.map((_, index) => readerOf(spec, index));
  const [first, second, third] = readers;
  switch (variadic ? -1 : params.length) {
    case 0:
      return (self, depth, count) => {
        enter(self, depth, count);
        return run(self, vm);
      };
    case 1:
      return (self, depth, count, a) => {
        enter(self, depth, count);
        return run(self, first(a, count), vm);
      };
    case 2:
      return (self, depth, count, a, b) => {
        enter(self, depth, count);
        return run(self, first(a, count), second(b, count), vm);
      };
    case 3:
      return (self, depth, count, a, b, c) => {
        enter(self, depth, count);
        return run(self, first(a, count), second(b, count), third(c, count), vm);
      };
  }
  const named = variadic ? params.length - 1 : params.length;
  return (self, depth, count, ...args) => {
    enter(self, depth, count);
    const checked: Value[] = [];
    for (let index = 0; index < named; index++) checked.push(readers[index](args[index], count));
    if (!variadic) return run(self, ...checked, vm);
    const rest = args.slice(named, count);
    const wrong = rest.findIndex((value) => !params[named].accepts(value));
    if (wrong >= 0) readerOf(spec, named + wrong)(rest[wrong], count);
    return run(self, ...checked, rest, vm);
  };
}
