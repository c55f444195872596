// Tells a lost write from a harmless one, and names its place.
//
// Two threads that give a place the same value lose nothing, unless each worked it out from what the place held:
// `sieve[n] = 0` is harmless, and `count++` is not. The bytecode of the store says which it was.

import { instructionsOf, Op, OPERANDS, type Instruction } from '../compiler/instructions';
import type { Routine } from '../vm/routine';
import { Cell } from '../vm/values/function';
import { Variable } from '../vm/values/module';
import { cellNames } from './data-kinds';
import type { Origin } from './replica';
import type { Replicas } from './replicas';

export class RaceDetector {
  /** The first place where a write was lost, until it is taken. */
  place: string | undefined = undefined;
  private hasFound = false;
  private readonly verdicts = new WeakMap<Routine, Map<number, boolean>>();

  constructor(private readonly replicas: Replicas) {
    replicas.onClash = ({ kind, object }, key, areEqual, origin) => {
      if (this.hasFound || kind.describe === undefined || (areEqual && !this.isUpdate(origin))) return;
      this.hasFound = true;
      this.place = kind.describe(object, key, this.nameOfHolder(object));
    };
  }

  private isUpdate({ position, routine: interpreted }: Origin): boolean {
    const { stack } = this.replicas.vm;
    const [routine, at] = [stack.routineOf(position, interpreted), stack.positionOf(position)];
    if (routine === undefined) return false;
    const verdicts = this.verdicts.get(routine) ?? new Map<number, boolean>();
    this.verdicts.set(routine, verdicts);
    const verdict = verdicts.get(at) ?? isUpdateAt(routine, at);
    verdicts.set(at, verdict);
    return verdict;
  }

  private nameOfHolder(held: object): string | undefined {
    const holder = this.replicas.table
      .all()
      .find(({ object }) => (object instanceof Variable || object instanceof Cell) && object.value === held)?.object;
    return holder instanceof Variable ? holder.name : holder instanceof Cell ? cellNames.get(holder) : undefined;
  }
}

/** The operations for which doing it twice differs from doing it once. */
const ACCUMULATING = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.FloorDivide, Op.Modulo, Op.Power, Op.BitXor];
const COPYING = [Op.Move, Op.Assign];

/** Whether the instruction stores the result of arithmetic on what it overwrites. It goes by the order of the code. */
function isUpdateAt({ chunk }: Routine, at: number): boolean {
  const code = instructionsOf(chunk.code).filter((instruction) => instruction.at <= at);
  const store = code[code.length - 1];

  const sourceOf = (slot: number, user: Instruction): Instruction | undefined =>
    code.findLast(
      (earlier) => earlier.at < user.at && OPERANDS[earlier.op][0] === 'result' && earlier.operands[0] === slot,
    );

  /** Names what the slot holds, by how it was computed, so that two reads of one thing have one name. */
  const nameOf = (slot: number, user: Instruction, depth = 0): string => {
    const source = slot < chunk.registerCount && depth < 4 ? sourceOf(slot, user) : undefined;
    if (source === undefined) return `r${slot}`;
    if (COPYING.includes(source.op)) return nameOf(source.operands[1], source, depth + 1);
    return placeOf(source, depth + 1) ?? `@${source.at}`;
  };

  const placeOf = (instruction: Instruction, depth = 0): string | undefined => {
    const { op, operands, values } = instruction;
    const [first, second] = OPERANDS[op][0] === 'result' ? operands.slice(1) : operands;
    const name = (slot: number): string => nameOf(slot, instruction, depth);
    if (op === Op.GetGlobal || op === Op.SetGlobal) return `global ${first}`;
    if (op === Op.GetCell || op === Op.SetCell) return `cell ${first}`;
    if (op === Op.GetMember || op === Op.SetMember) return `${name(first)}.${chunk.members[second].name}`;
    if (op === Op.GetIndex || op === Op.SetIndex) return `${name(first)}[${name(second)}]`;
    const isAccessor = op === Op.Invoke && ['get', 'set'].includes(chunk.members[second].name) && values.length > 0;
    return isAccessor ? `${name(first)}[${name(values[0])}]` : undefined;
  };

  const place = placeOf(store);
  const feeds = (slot: number | undefined, user: Instruction, isChanged: boolean, depth = 0): boolean => {
    const source = slot === undefined || depth > 8 ? undefined : sourceOf(slot, user);
    if (source === undefined) return false;
    const accumulates = ACCUMULATING.includes(source.op);
    if (!accumulates && !COPYING.includes(source.op)) return isChanged && placeOf(source) === place;
    return source.operands.slice(1).some((operand) => feeds(operand, source, isChanged || accumulates, depth + 1));
  };
  return place !== undefined && feeds(store.values.at(-1) ?? store.operands.at(-1), store, false);
}
