// What the template of an instruction can ask for while one routine is being translated.
// In generated code `d` is the depth of the running function, `rN` is register N, and `t` is a scratch variable.

import type { Region } from '../../compiler/bytecode';
import type { Instruction } from '../../compiler/instructions';
import type { Routine } from '../routine';
import type { Vm } from '../vm';
import { Generator, literal } from './generator';

/** The generated code vouches for the arguments. */
type SlowPath = (vm: Vm, ...args: never[]) => unknown;

export class Context {
  readonly code = new Generator();
  /** The regions around the instruction, outermost first. */
  readonly open: Region[] = [];
  /** Whether the code calls, and so must record its routine and mind the depth. */
  calls = false;
  private readonly slowPaths = new Map<SlowPath, string>();

  constructor(
    readonly vm: Vm,
    readonly routine: Routine,
    /** The statement that returns a value from the Blade function. */
    readonly returning: (value: string) => string,
  ) {}

  isRegister(slot: number): boolean {
    return slot < this.routine.chunk.registerCount;
  }

  value(slot: number): string {
    const { constants, registerCount } = this.routine.chunk;
    return slot < registerCount ? `r${slot}` : literal(constants[slot - registerCount]);
  }

  values(slots: readonly number[]): string[] {
    return slots.map((slot) => this.value(slot));
  }

  /** A condition that the slot holds the type. For a constant it is decided now. */
  is(slot: number, type: 'number' | 'string'): string {
    if (this.isRegister(slot)) return `typeof r${slot} === '${type}'`;
    return String(typeof this.routine.blankFrame[slot] === type);
  }

  isPresent(slot: number): string {
    return this.isRegister(slot) ? `r${slot} !== undefined` : 'true';
  }

  /** A call of one of the VM's own rules, which may fail or call back, so the stack first learns where we are. */
  slow(rule: SlowPath, { at }: Pick<Instruction, 'at'>, ...args: string[]): string {
    let name = this.slowPaths.get(rule);
    if (name === undefined) this.slowPaths.set(rule, (name = this.code.link(this.located(rule), 'slow')));
    return `${name}(${['d', at, ...args].join(', ')})`;
  }

  private located(rule: SlowPath): unknown {
    const { vm, routine } = this;
    const { stack } = vm;
    const { positions, routines } = stack;
    return (depth: number, position: number, a: never, b: never, c: never): unknown => {
      positions[depth] = position;
      routines[depth] = routine;
      stack.depth = depth;
      return rule(vm, a, b, c);
    };
  }

  /** The statement that goes before a call. */
  mark({ at }: Instruction): string {
    this.calls = true;
    return `${this.code.link(this.vm.stack.positions, 'positions')}[d] = ${at};`;
  }

  /** The statement that jumps forward to the position. */
  jump(target: number): string {
    return `break L${this.open.findLastIndex(({ kind, end }) => kind === 'block' && end === target)};`;
  }
}

/** Joins conditions with `&&`, folding those that are known. */
export function all(...conditions: string[]): string {
  if (conditions.includes('false')) return 'false';
  return [...new Set(conditions)].filter((condition) => condition !== 'true').join(' && ') || 'true';
}

export function choose(condition: string, fast: string, slow: string): string {
  return condition === 'true' ? fast : condition === 'false' ? slow : `${condition} ? ${fast} : ${slow}`;
}

/** Gives the JavaScript statements of one instruction. */
export type Template = (context: Context, instruction: Instruction) => string;
