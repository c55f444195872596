// Decides where translated code tells a beacon of its line: often enough to be true, and seldom enough to be cheap.
//
// V8 moves arithmetic to wherever its result is first needed, past any store, and its time would count to another line
// or function. So a line that calculates stands between fences, which arithmetic cannot pass.

import { originOf, type Chunk, type Region } from '../../compiler/bytecode';
import { instructionsOf, Op, type Instruction } from '../../compiler/instructions';
import { lineAt } from '../../lexer/source';

/** For one instruction. The first three come before it, in this order. */
export interface Signal {
  fenceBefore: boolean;
  /** The instruction whose line is to be shown. */
  shows: Instruction | undefined;
  fenceAfter: boolean;
  /** Its line is not shown on the way, so its slow path must show it, and then put back what was there. */
  isAside: boolean;
}

interface Step extends Instruction, Signal {
  /** Absent if the instruction may count to whichever line is being shown. */
  line: number | undefined;
}

/** These take no time to speak of. */
const FREE = [Op.Move, Op.Assign, Op.SetMember, Op.Jump, Op.EnterLoop, Op.Repeat, Op.Return];
const CALLS = [Op.Call, Op.Invoke, Op.InvokeParent];
const QUICK = [Op.Add, Op.Subtract, Op.BitAnd, Op.BitOr, Op.BitXor, Op.ShiftLeft, Op.ShiftRight, Op.ShiftRightUnsigned];
/** A module's function may be arithmetic too, as `math.sqrt` is. */
const SLOW = [Op.Multiply, Op.Divide, Op.FloorDivide, Op.Modulo, Op.Power, Op.GetCallee];
/** What it takes to count and test the turns of a loop. */
const COUNTING = [
  ...[Op.CountNext, Op.ForNext, Op.JumpIf, Op.JumpIfLess, Op.JumpIfGreater, Op.JumpIfEqual],
  ...[Op.Add, Op.Subtract, Op.GetGlobal, Op.SetGlobal, Op.GetCell, Op.SetCell],
];
const MOST_COUNTING = 6;
/** Less arithmetic than this is not worth a fence, wherever V8 puts it. */
const FENCED_WEIGHT = 3;

const weightOf = (op: Op): number => (SLOW.includes(op) ? FENCED_WEIGHT : Number(QUICK.includes(op)));

function stepOf(chunk: Chunk, instruction: Instruction): Step {
  const line = FREE.includes(instruction.op) ? undefined : lineAt(chunk.source, originOf(chunk, instruction.at).start);
  return {
    ...instruction,
    line,
    fenceBefore: false,
    shows: undefined,
    fenceAfter: false,
    isAside: instruction.op === Op.Repeat,
  };
}

function putAside(step: Step): void {
  [step.line, step.isAside] = [undefined, true];
}

/** A first line that only counts takes less time than its signals would, and overlaps with the body anyway. */
function withoutCounting(loop: readonly Step[]): readonly Step[] {
  const head = loop.filter(({ line }) => line === loop[0].line);
  if (head.length === loop.length || head.length > MOST_COUNTING) return loop;
  if (!head.every(({ op }) => COUNTING.includes(op))) return loop;
  head.forEach(putAside);
  return loop.filter(({ line }) => line !== undefined);
}

/** A loop that never leaves its one line shows it just once, on the way in. */
function hoist(loop: readonly Step[], entrance: Step): void {
  if (loop.length === 0 || loop.some(({ op, line }) => line !== loop[0].line || CALLS.includes(op))) return;
  entrance.shows = loop[0];
  loop.forEach(putAside);
}

function economize(steps: readonly Step[], regions: readonly Region[], mayOperatorsCall: boolean): void {
  const indexes = new Map(steps.map(({ at }, index) => [at, index]));
  const catches = regions.filter(({ kind }) => kind === 'catch');
  for (const { kind, start, end } of regions) {
    const first = indexes.get(start);
    if (kind !== 'loop' || first === undefined || first === 0) continue;
    const loop = steps.slice(first, indexes.get(end)).filter(({ line }) => line !== undefined);
    const rest = mayOperatorsCall ? loop : withoutCounting(loop);
    if (!catches.some((inner) => start <= inner.start && inner.start < end)) hoist(rest, steps[first - 1]);
  }
}

/** Nothing is known of the beacon at a place that code can jump to. */
function showLines(steps: readonly Step[], regions: readonly Region[]): void {
  const joins = new Set(regions.map(({ kind, start, end }) => (kind === 'loop' ? start : end)));
  let shown: number | undefined;
  for (const step of steps) {
    if (joins.has(step.at)) shown = undefined;
    if (step.line !== undefined && step.line !== shown) [step.shows, shown] = [step, step.line];
  }
}

/** A call and a return change the beacon too, and V8 may inline them. */
function putFences(steps: readonly Step[]): void {
  let [opening, weight]: [Step | undefined, number] = [undefined, 0];
  for (const step of steps) {
    if (step.shows !== undefined || step.op === Op.Return || CALLS.includes(step.op)) {
      step.fenceBefore = weight >= FENCED_WEIGHT;
      [opening, weight] = [step.shows && step, 0];
    }
    weight += weightOf(step.op);
    if (opening !== undefined && weight >= FENCED_WEIGHT) opening.fenceAfter = true;
  }
}

/** By position, for the code from `start` to `end`. `mayOperatorsCall` says that some class defines one. */
export function planSignals(chunk: Chunk, start: number, end: number, mayOperatorsCall: boolean): Map<number, Signal> {
  const steps = instructionsOf(chunk.code, start, end).map((instruction) => stepOf(chunk, instruction));
  economize(steps, chunk.regions, mayOperatorsCall);
  showLines(steps, chunk.regions);
  putFences(steps);
  return new Map(steps.map((step) => [step.at, step]));
}
