// What the template of an instruction can ask for while one routine is being translated.
// In generated code `d` is the depth of the running function, `rN` is register N, and `t` is a scratch variable.
// The comment above a template shows what it writes, in short: a guard may go by its name, as in `isSomething(r1)`,
// and a slow path by its rule's, without the depth and the mark that it is passed.

import type { Constant, Region } from '../../compiler/bytecode';
import type { Instruction } from '../../compiler/instructions';
import type { Beacon } from '../beacon';
import type { Routine } from '../routine';
import type { Key } from '../values/shape';
import type { Value } from '../values/value';
import type { Watcher } from '../values/watcher';
import type { Vm } from '../vm';
import { Generator, literal } from './generator';
import type { Signal } from './signal-plan';
import { all, assignment, call, finds, isDefined, isUndefined, register, same, subscript } from './syntax';

/** The generated code vouches for the arguments. */
type SlowPath = (vm: Vm, ...args: never[]) => unknown;

/** For an instruction whose line is not being shown: shows it while the slow path runs. */
function asAside({ here }: Beacon, rule: SlowPath): SlowPath {
  return (vm, a, b, c) => {
    const shown = here[0];
    here[0] = vm.stack.depth;
    const result = rule(vm, a, b, c);
    here[0] = shown;
    return result;
  };
}

function located(vm: Vm, rule: SlowPath): unknown {
  const { stack } = vm;
  const { positions } = stack;
  return (depth: number, mark: number, a: never, b: never, c: never): unknown => {
    positions[depth] = mark;
    stack.depth = depth;
    return rule(vm, a, b, c);
  };
}

const announce = (_vm: Vm, watcher: Watcher, key: Key): void => watcher.willSet(key);

/** V8 optimises no function of more bytecode than this, and what it leaves is slower than our interpreter. */
const USUAL_OPTIMISED_BYTES = 61_440;
/** Generated code has at least this many characters for each byte of V8's bytecode. */
const CHARACTERS_PER_BYTE = 1.6;

export class Context {
  readonly code: Generator;
  /** The regions around the instruction, outermost first. */
  readonly open: Region[] = [];
  /** Whether the code calls, and so must mind the depth. */
  calls = false;
  /** By position, if the code tells a beacon of its lines. */
  signals: ReadonlyMap<number, Signal> | undefined = undefined;
  /** What a register probably holds, going by the module's variables now. Code that bets on it must check. */
  readonly guesses = new Map<number, Value>();
  private readonly slowPaths = new Map<SlowPath, string>();
  private readonly asides = new Map<SlowPath, string>();
  private lastMark: { readonly at: number; readonly mark: number } | undefined = undefined;

  constructor(
    readonly vm: Vm,
    readonly routine: Routine,
    /** The statement that returns a value from the Blade function. */
    readonly returning: (value: string) => string,
  ) {
    this.code = new Generator(CHARACTERS_PER_BYTE * (vm.tiers.tuneFor(routine) ?? USUAL_OPTIMISED_BYTES));
  }

  isRegister(slot: number): boolean {
    return slot < this.routine.chunk.registerCount;
  }

  value(slot: number): string {
    return this.isRegister(slot) ? register(slot) : literal(this.constant(slot));
  }

  constant(slot: number): Constant | undefined {
    const { constants, registerCount } = this.routine.chunk;
    return constants[slot - registerCount];
  }

  /**
   * For reading a property. V8 pools the type feedback of every `r1.x` in a function, and a register holds many things.
   */
  object(slot: number): string {
    return `(0, ${this.value(slot)})`;
  }

  values(slots: readonly number[]): string[] {
    return slots.map((slot) => this.value(slot));
  }

  /** A condition that the slot holds the type. For a constant it is decided now. */
  is(slot: number, type: 'number' | 'string'): string {
    if (this.isRegister(slot)) return `typeof r${slot} === '${type}'`;
    return String(typeof this.constant(slot) === type);
  }

  /** As far as can be guessed. */
  holdsText(slot: number): boolean {
    return typeof (this.isRegister(slot) ? this.guesses.get(slot) : this.constant(slot)) === 'string';
  }

  isPresent(slot: number): string {
    return this.isRegister(slot) ? isDefined(register(slot)) : 'true';
  }

  /**
   * A condition that the slot holds neither nil nor empty, so that a property may be read. `?.` would do the same,
   * but V8 drops only a branch that has a call in it, and would have to box whatever the other branch read.
   */
  isSomething(slot: number): string {
    if (slot === 0 && this.routine.chunk.kind === 'method') return 'true';
    return this.isRegister(slot) ? `r${slot} !== undefined && r${slot} !== null` : 'false';
  }

  /** V8 answers `constructor` from the check that an access needs anyway. An array of another realm fails this. */
  isMadeBy(slot: number, type: object): string {
    return all(this.isSomething(slot), same(`${this.object(slot)}.constructor`, this.code.link(type, 'type')));
  }

  /** A condition that the slot, which holds something, is a record of the shape. `t` gets the value at `place`. */
  readsRecord(slot: number, shape: string, place: string | number): string {
    const record = this.object(slot);
    return all(same(`${record}.shape`, shape), finds(subscript(`${record}.slots`, place)));
  }

  /** A call of one of the VM's own rules, which may fail or call back, so the stack first learns where we are. */
  slow(rule: SlowPath, instruction: Pick<Instruction, 'at'>, ...args: string[]): string {
    const beacon = this.signals?.get(instruction.at)?.isAside ? this.vm.stack.beacon : undefined;
    const names = beacon ? this.asides : this.slowPaths;
    let name = names.get(rule);
    if (name === undefined)
      names.set(rule, (name = this.code.link(located(this.vm, beacon ? asAside(beacon, rule) : rule), 'slow')));
    return call(name, 'd', this.markOf(instruction), ...args);
  }

  /** The expression that goes before a store: `object.watcher === undefined || announce(object.watcher, key)`. */
  barrier(instruction: Instruction, object: string, key: string): string {
    const watcher = `${object}.watcher`;
    return `${isUndefined(watcher)} || ${this.slow(announce, instruction, watcher, key)}`;
  }

  /** The expression that goes before a call. */
  mark(instruction: Instruction): string {
    this.calls = true;
    const positions = this.code.link(this.vm.stack.positions, 'positions');
    return assignment(subscript(positions, 'd'), String(this.markOf(instruction)));
  }

  /** The expression that tells native code how deep it is being called. */
  get publishDepth(): string {
    return assignment(`${this.code.link(this.vm.stack, 'stack')}.depth`, 'd');
  }

  markOf({ at }: Pick<Instruction, 'at'>): number {
    if (this.lastMark?.at !== at) this.lastMark = { at, mark: this.vm.stack.markFor(this.routine, at) };
    return this.lastMark.mark;
  }

  /** The statement that jumps forward to the position. */
  jump(target: number): string {
    return `break L${this.open.findLastIndex(({ kind, end }) => kind === 'block' && end === target)};`;
  }
}

/** Gives the JavaScript statements of one instruction. */
export type Template = (context: Context, instruction: Instruction) => string;
