// The interpreter: cold code, code deeper than the native stack allows, and everything under --no-jit.
//
// A frame's slots are one array of registers and then constants, so an operand is always `slots[code[pc + n]]`.
// A call from one interpreted function to another links a frame on the heap and stays in this loop.
// The cases hold only fast paths; what an instruction means is in the functions that they fall back on.

import { Op } from '../compiler/instructions';
import { toCallable } from './calls';
import { checkNoArguments, newInstance } from './classes';
import { Halt } from './errors';
import { caught } from './exceptions';
import { argumentsAt, callNative, callNativeMethod, enter, Frame } from './frames';
import { getIndex, peekIndex, pokeIndex, setIndex } from './indexing';
import { countGrowth } from './limits';
import { findCallee, findParentMethod, getCallee, getMember, isMethod, setMember } from './members';
import { add, BINARY_OPERATORS, equal, greater, less, modulo, negate, stringify } from './operators';
import { executeRare } from './rare-instructions';
import type { Cursor, Routine, Slot } from './routine';
import { poll } from './stack';
import { restoreFrames, Suspension, type Continuation, type SavedFrame } from './suspension';
import { BladeClass, Instance } from './values/class';
import { Dict } from './values/dict';
import { BoundMethod, Cell, Closure, NativeFunction, NativeMethod, type Method } from './values/function';
import { setItem } from './values/list';
import { rangeBound } from './values/range';
import { isList, isTruthy, type Value } from './values/value';
import { assignable, getGlobal, setGlobal } from './variables';
import type { Vm } from './vm';

/** An EnterLoop comes straight before the start of its loop. */
const ENTER_LOOP_SIZE = 3;

export function firstFrame(vm: Vm, routine: Routine, slots: Slot[]): Frame {
  const { stack } = vm;
  const base = new Frame(undefined, routine, slots, stack.depth + 1);
  if (base.depth > stack.nativeDepth) stack.deepen(base.depth);
  if (--stack.fuel < 0) poll(vm);
  return base;
}

/** Goes on with suspended code, above `depth` running functions. */
export function resume(vm: Vm, continuation: Continuation, depth = 0): Value {
  vm.interruptedCallback = continuation.callback;
  // The repeated instruction must get to run before the next poll.
  if (vm.stack.fuel < 1) vm.stack.fuel = 1;
  const [base, innermost] = restoreFrames(vm.stack, continuation, depth);
  vm.inspector?.resume(innermost);
  return interpret(vm, base, innermost);
}

/** Goes on with suspended code above the running functions. `outcome` gives or throws for its innermost instruction. */
export function finishInstruction(vm: Vm, frames: readonly SavedFrame[], outcome: () => Value): Value {
  const [base, innermost] = restoreFrames(vm.stack, { frames, hasReturned: true }, vm.stack.depth);
  return interpret(vm, base, innermost, outcome);
}

/** Runs from `start` until `base`, which is that frame or one of its callers, returns. */
export function interpret(vm: Vm, base: Frame, start: Frame, outcome?: () => Value): Value {
  for (let frame: Frame | undefined = start; ; outcome = undefined) {
    try {
      if (outcome !== undefined) {
        base.innermost = frame;
        vm.stack.depth = frame.depth;
        const result = outcome();
        frame.slots[frame.resultSlot] = frame.constructed ?? result;
      }
      return run(vm, base, frame);
    } catch (error) {
      if (error instanceof Suspension) saveFrames(vm, base.innermost, error);
      frame = error instanceof Halt ? undefined : handlerOf(vm, base.innermost, error);
      if (frame !== undefined) continue;
      vm.inspector?.fail(error, base.depth === 1);
      throw error;
    }
  }
}

function saveFrames({ stack }: Vm, innermost: Frame, suspension: Suspension): void {
  for (let frame: Frame | undefined = innermost; frame !== undefined; frame = frame.caller) {
    const constructed = frame.translatedLoop === undefined ? frame.constructed : undefined;
    suspension.save(stack, frame.depth, frame.routine, frame.slots, constructed);
  }
}

/** The innermost frame that is inside a `catch`, made ready to go on after it. */
function handlerOf(vm: Vm, innermost: Frame, error: unknown): Frame | undefined {
  for (let frame: Frame | undefined = innermost; frame !== undefined; frame = frame.caller) {
    const position = frame.translatedLoop ?? vm.stack.positions[frame.depth];
    const region = frame.routine.chunk.regions.findLast(
      ({ kind, start, end }) => kind === 'catch' && start <= position && position < end,
    );
    if (region?.register === undefined) continue;
    vm.inspector?.fail(error, false);
    frame.slots[region.register] = caught(vm, error, frame.depth);
    frame.pc = region.end;
    frame.translatedLoop = undefined;
    return frame;
  }
  return undefined;
}

function run(vm: Vm, base: Frame, start: Frame): Value {
  const { stack, tiers } = vm;
  const { positions, beacon } = stack;
  let frame = start;
  frames: for (;;) {
    const { routine, depth } = frame;
    const { code } = routine.chunk;
    // The compiler knows which slots hold cells and cursors, so those instructions alone look past this type.
    const slots = frame.slots as Value[];
    let { pc } = frame;
    base.innermost = frame;
    stack.routines[depth] = routine;
    stack.depth = depth;
    if (beacon !== undefined) {
      positions[depth] = pc;
      beacon.interprets(routine, depth);
    }
    for (;;) {
      positions[depth] = pc;
      const op: Op = code[pc];
      let result: Value;
      switch (op) {
        case Op.Move:
          slots[code[pc + 1]] = slots[code[pc + 2]];
          pc += 3;
          continue;
        case Op.Assign:
          slots[code[pc + 1]] = assignable(vm, slots[code[pc + 2]]);
          pc += 3;
          continue;
        case Op.NewCell:
          frame.slots[code[pc + 1]] = new Cell(slots[code[pc + 2]]);
          pc += 3;
          continue;
        case Op.GetCell:
          slots[code[pc + 1]] = (frame.slots[code[pc + 2]] as Cell).value;
          pc += 3;
          continue;
        case Op.SetCell:
          (frame.slots[code[pc + 1]] as Cell).assign(assignable(vm, slots[code[pc + 2]]));
          pc += 3;
          continue;
        case Op.GetGlobal:
          slots[code[pc + 1]] = getGlobal(vm, routine.variables[code[pc + 2]]);
          pc += 3;
          continue;
        case Op.SetGlobal:
          setGlobal(vm, routine.variables[code[pc + 1]], slots[code[pc + 2]]);
          pc += 3;
          continue;

        case Op.Add: {
          const a = slots[code[pc + 2]];
          const b = slots[code[pc + 3]];
          slots[code[pc + 1]] = typeof a === 'number' && typeof b === 'number' ? a + b : add(vm, a, b);
          pc += 4;
          continue;
        }
        case Op.Subtract:
        case Op.Multiply:
        case Op.Divide:
        case Op.FloorDivide:
        case Op.Modulo:
        case Op.Power:
        case Op.BitAnd:
        case Op.BitOr:
        case Op.BitXor:
        case Op.ShiftLeft:
        case Op.ShiftRight:
        case Op.ShiftRightUnsigned:
        case Op.Less:
        case Op.Greater:
        case Op.Equal:
        case Op.NewRange: {
          const a = slots[code[pc + 2]];
          const b = slots[code[pc + 3]];
          const quick = typeof a === 'number' && typeof b === 'number' ? calculate(op, a, b) : undefined;
          slots[code[pc + 1]] = quick ?? BINARY_OPERATORS[op](vm, a, b);
          pc += 4;
          continue;
        }
        case Op.Negate:
          slots[code[pc + 1]] = negate(vm, slots[code[pc + 2]]);
          pc += 3;
          continue;
        case Op.Not:
          slots[code[pc + 1]] = !isTruthy(slots[code[pc + 2]]);
          pc += 3;
          continue;
        case Op.Stringify:
          slots[code[pc + 1]] = stringify(vm, slots[code[pc + 2]]);
          pc += 3;
          continue;

        case Op.NewList:
          countGrowth();
          slots[code[pc + 1]] = argumentsAt(slots, code, pc + 2);
          pc += 3 + code[pc + 2];
          continue;
        case Op.NewRecord: {
          countGrowth();
          const values = argumentsAt(slots, code, pc + 3);
          for (let index = 0; index < values.length; index++) values[index] ??= null;
          slots[code[pc + 1]] = new Dict(routine.shapes[code[pc + 2]], values);
          pc += 4 + values.length;
          continue;
        }
        case Op.NewClosure:
          countGrowth();
          slots[code[pc + 1]] = new Closure(
            routine.child(code[pc + 2]),
            argumentsAt(frame.slots, code, pc + 3) as Cell[],
          );
          pc += 4 + code[pc + 3];
          continue;
        case Op.GetIndex: {
          const object = slots[code[pc + 2]];
          const index = slots[code[pc + 3]];
          const isPlain = isList(object) && typeof index === 'number' && index >>> 0 === index;
          const item = isPlain ? object[index] : peekIndex(object, index);
          slots[code[pc + 1]] = item === undefined ? getIndex(vm, object, index) : item;
          pc += 4;
          continue;
        }
        case Op.SetIndex: {
          const object = slots[code[pc + 1]];
          const index = slots[code[pc + 2]];
          const value = slots[code[pc + 3]];
          const isPlain = isList(object) && typeof index === 'number' && index >>> 0 === index && index < object.length;
          if (isPlain && value !== undefined) setItem(object, index, value);
          else if (!pokeIndex(object, index, value)) setIndex(vm, object, index, value);
          pc += 4;
          continue;
        }
        case Op.GetMember: {
          const object = slots[code[pc + 2]];
          const site = routine.sites[code[pc + 3]];
          const value = object instanceof Instance && !site.isBarred ? object[site.key] : site.peek(object);
          slots[code[pc + 1]] = value === undefined ? getMember(vm, site, object) : value;
          pc += 4;
          continue;
        }
        case Op.SetMember:
          setMember(vm, routine.sites[code[pc + 2]], slots[code[pc + 1]], slots[code[pc + 3]]);
          pc += 4;
          continue;
        case Op.GetCallee: {
          const object = slots[code[pc + 2]];
          const site = routine.sites[code[pc + 3]];
          slots[code[pc + 1]] = site.peekModule(object) ?? getCallee(vm, site, object);
          pc += 4;
          continue;
        }

        case Op.Call:
        case Op.Invoke:
        case Op.InvokeParent: {
          let self = slots[code[pc + 2]];
          let target: Method | Value = self;
          const countAt = pc + (op === Op.Call ? 3 : op === Op.Invoke ? 4 : 5);
          frame.pc = countAt + 1 + code[countAt];
          frame.resultSlot = code[pc + 1];
          frame.constructed = undefined;
          if (op === Op.Invoke) {
            target = findCallee(vm, routine.sites[code[pc + 3]], self);
          } else if (op === Op.InvokeParent) {
            const superclass = slots[code[pc + 4]] as BladeClass;
            target = findParentMethod(superclass, routine.sites[code[pc + 3]]);
            if (target === undefined) checkNoArguments(superclass, code[countAt]);
          }
          if (!(target instanceof Closure) && !isMethod(target) && op !== Op.InvokeParent) {
            target = toCallable(target);
            if (target instanceof BoundMethod) {
              self = target.receiver;
              target = target.method;
            } else if (target instanceof BladeClass) {
              if (target.initializer === undefined) checkNoArguments(target, code[countAt]);
              self = frame.constructed = newInstance(target);
              target = target.initializer;
            }
          }
          if (--stack.fuel < 0) poll(vm);
          const callee = target as Closure | NativeFunction | Method | undefined;
          if (callee === undefined) {
            result = self;
          } else if (
            callee instanceof NativeMethod ||
            callee instanceof NativeFunction ||
            tiers.runsNatively(callee, depth)
          ) {
            result = isMethod(callee)
              ? callNativeMethod(callee, self, depth, slots, code, countAt)
              : callNative(callee, depth, slots, code, countAt);
            stack.depth = depth;
          } else {
            if (depth >= stack.nativeDepth) stack.deepen(depth + 1);
            frame = new Frame(frame, callee.routine, enter(callee, self, slots, code, countAt), depth + 1);
            continue frames;
          }
          slots[frame.resultSlot] = frame.constructed ?? result;
          pc = frame.pc;
          continue;
        }
        case Op.Return:
          result = slots[code[pc + 1]];
          break;

        case Op.Jump:
          pc = code[pc + 1];
          continue;
        case Op.JumpIf:
          pc = isTruthy(slots[code[pc + 3]]) === (code[pc + 2] === 1) ? code[pc + 1] : pc + 4;
          continue;
        case Op.JumpIfLess: {
          const a = slots[code[pc + 3]];
          const b = slots[code[pc + 4]];
          const holds = typeof a === 'number' && typeof b === 'number' ? a < b : isTruthy(less(vm, a, b));
          pc = holds === (code[pc + 2] === 1) ? code[pc + 1] : pc + 5;
          continue;
        }
        case Op.JumpIfGreater: {
          const a = slots[code[pc + 3]];
          const b = slots[code[pc + 4]];
          const holds = typeof a === 'number' && typeof b === 'number' ? a > b : isTruthy(greater(vm, a, b));
          pc = holds === (code[pc + 2] === 1) ? code[pc + 1] : pc + 5;
          continue;
        }
        case Op.JumpIfEqual: {
          const a = slots[code[pc + 3]];
          const b = slots[code[pc + 4]];
          const holds = typeof a !== 'object' || a === null ? a === b : isTruthy(equal(vm, a, b));
          pc = holds === (code[pc + 2] === 1) ? code[pc + 1] : pc + 5;
          continue;
        }
        case Op.Switch: {
          const table: ReadonlyMap<Value, number> = routine.chunk.switches[code[pc + 2]];
          pc = table.get(slots[code[pc + 3]]) ?? code[pc + 1];
          continue;
        }
        case Op.EnterLoop: {
          const loop = tiers.loopAt(routine, pc, depth);
          frame.translatedLoop = pc;
          const returned = loop?.(depth, slots);
          frame.translatedLoop = undefined;
          stack.depth = depth;
          if (returned !== undefined) {
            result = returned.value;
            break;
          }
          pc = loop === undefined ? pc + ENTER_LOOP_SIZE : code[pc + 1];
          continue;
        }
        case Op.Repeat:
          if (--stack.fuel < 0) poll(vm);
          pc = frame.isResumed ? code[pc + 1] - ENTER_LOOP_SIZE : code[pc + 1];
          continue;
        case Op.ForNext: {
          const state = code[pc + 2];
          const subject = frame.slots[state] as Value[] | Cursor;
          const index = slots[state + 1] as number;
          const isListed = Array.isArray(subject);
          if (isListed ? index >= subject.length : !subject.advance()) {
            pc = code[pc + 1];
            continue;
          }
          if (isListed) slots[state + 1] = index + 1;
          slots[state + 2] = isListed ? index : subject.key;
          slots[state + 3] = isListed ? subject[index] : subject.item;
          pc += 3;
          continue;
        }
        case Op.CountStart: {
          const state = code[pc + 1];
          const first = rangeBound(slots[code[pc + 2]]);
          const end = rangeBound(slots[code[pc + 3]]);
          slots[state] = first;
          slots[state + 1] = end;
          slots[state + 2] = end < first ? -1 : 1;
          pc += 4;
          continue;
        }
        case Op.CountNext: {
          const state = code[pc + 2];
          const next = slots[state] as number;
          if (next === slots[state + 1]) {
            pc = code[pc + 1];
            continue;
          }
          slots[state] = next + (slots[state + 2] as number);
          slots[state + 3] = next;
          pc += 3;
          continue;
        }
        default:
          pc = executeRare(vm, frame, pc);
          continue;
      }

      const { caller } = frame;
      if (caller === undefined) {
        if (beacon !== undefined) beacon.here[0] = depth - 1;
        return result;
      }
      caller.slots[caller.resultSlot] = caller.constructed ?? result;
      frame = caller;
      continue frames;
    }
  }
}

/** The operators that are worth not calling through their table. */
function calculate(op: Op, a: number, b: number): number | undefined {
  switch (op) {
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Modulo:
      return modulo(a, b);
    case Op.BitAnd:
      return a & b;
    case Op.BitOr:
      return a | b;
    case Op.BitXor:
      return a ^ b;
    case Op.ShiftLeft:
      return a << b;
    case Op.ShiftRight:
      return a >> b;
    case Op.ShiftRightUnsigned:
      return a >>> b;
    default:
      return undefined;
  }
}
