// Runs the user's code on top of a stopped program, and leaves the program able to go on.

import type { Fibers } from '../../../threads/fibers';
import { diagnoseAnything } from '../../../vm/diagnostic';
import { Fault, Halt } from '../../../vm/errors';
import { MAX_CALL_DEPTH } from '../../../vm/limits';
import type { Routine } from '../../../vm/routine';
import type { CallStack } from '../../../vm/stack';
import { Cell, Closure } from '../../../vm/values/function';
import type { Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { EVALUATION_SECONDS, Refusal } from '../messages';
import type * as snippet from '../snippet';
import { residencesIn } from './locals';
import { memberOf, type Activation } from './stacks';

const SPARE_CALLS = 1000;

interface Compiled {
  readonly routine: Routine;
  /** Of the variables that it has captured. */
  readonly registers: readonly number[];
}

const ignore = (): void => undefined;

function refuse(): never {
  throw new Fault('Exception', 'other threads cannot run while the debugger evaluates');
}

/** Stands in for the fibers, so that none takes a turn or moves. */
function frozen(fibers: Fibers): Fibers {
  const ignored = { poll: ignore, giveWayIfOwed: ignore, sleepUntil: ignore, leave: ignore };
  const overrides: Partial<Fibers> = { ...ignored, wait: refuse, giveHeadStart: refuse, cancel: refuse };
  return Object.assign(Object.create(fibers) as Fibers, overrides);
}

/** Gives what undoes it. */
function holdThreads(vm: Vm): () => void {
  const [{ isSuspendable, interruptedCallback }, member] = [vm, memberOf(vm)];
  const fibers = member?.fibers;
  if (member && fibers) member.fibers = frozen(fibers);
  [vm.isSuspendable, vm.interruptedCallback] = [false, undefined];
  return () => {
    if (member) member.fibers = fibers;
    [vm.isSuspendable, vm.interruptedCallback] = [isSuspendable, interruptedCallback];
  };
}

/** After a stack overflow, the innermost calls must lend their places. Gives what undoes it. */
function makeRoom(stack: CallStack): () => void {
  const { depth, positions, routines } = stack;
  const base = (stack.depth = Math.min(depth, MAX_CALL_DEPTH - SPARE_CALLS));
  const lent = routines.slice(base + 1, depth + 1).map((routine, at) => [routine, positions[base + 1 + at]] as const);
  return () => {
    stack.depth = depth;
    lent.forEach((place, at) => ([routines[base + 1 + at], positions[base + 1 + at]] = place));
  };
}

function complaintOf(vm: Vm, error: unknown): string {
  if (error instanceof Halt && error.reason === 'timeout') return `stopped after ${EVALUATION_SECONDS} seconds`;
  if (error instanceof Halt) return 'the debugger cannot end the program or a thread this way';
  const { type, message, hint } = diagnoseAnything(vm, error);
  return `${type}: ${message}${hint === undefined ? '' : ` (${hint})`}`;
}

export class Evaluator {
  isRunning = false;
  private deadline = Infinity;
  /** By position and code. A condition may run millions of times. */
  private readonly compiled = new WeakMap<Routine, Map<string, Compiled>>();

  constructor(private readonly vm: Vm) {}

  poll(): void {
    if (Date.now() > this.deadline) throw new Halt('timeout');
  }

  /** `finish` may run the program's code too. Throws a Refusal for whatever goes wrong. */
  evaluate<T>(call: Activation, code: string, finish: (value: Value) => T): T {
    return this.apart(() => finish(this.run(call, this.compile(call, code))));
  }

  /** For anything that calls into the VM. */
  apart<T>(action: () => T): T {
    const { vm } = this;
    const restorers = [holdThreads(vm), makeRoom(vm.stack)];
    [this.isRunning, this.deadline] = [true, Date.now() + 1000 * EVALUATION_SECONDS];
    try {
      return action();
    } catch (error) {
      throw new Refusal(complaintOf(vm, error));
    } finally {
      for (const restore of restorers) restore();
      this.isRunning = false;
    }
  }

  /** A variable that has no cell is lent one. */
  private run({ slots }: Activation, { routine, registers }: Compiled): Value {
    const cells = registers.map((register) => {
      const slot = slots[register];
      return slot instanceof Cell ? slot : new Cell(slot as Value);
    });
    try {
      return this.vm.apply(new Closure(routine, cells), []);
    } finally {
      registers.forEach((register, index) => {
        if (slots[register] !== cells[index]) slots[register] = cells[index].value;
      });
    }
  }

  private compile(call: Activation, code: string): Compiled {
    const known = this.compiled.get(call.routine) ?? new Map<string, Compiled>();
    const key = `${call.position} ${code}`;
    let compiled = known.get(key);
    if (compiled === undefined) {
      const residences = residencesIn(call);
      const chunk = (require('../snippet') as typeof snippet).compileSnippet(code, [...residences.keys()]);
      const registers = chunk.cellNames.flatMap((name) => residences.get(name)?.register ?? []);
      compiled = { routine: this.vm.link(chunk, call.routine.namespace), registers };
      this.compiled.set(call.routine, known.set(key, compiled));
    }
    return compiled;
  }
}
