// Finds the breakpoints of a statement, and decides what each does this time.

import { ownStatementsOf, type Chunk } from '../../../compiler/bytecode';
import { lineAt } from '../../../lexer/source';
import { toText } from '../../../vm/operators';
import { isTruthy, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { parseHitCondition } from '../hit-condition';
import { Refusal, type Breakpoint } from '../messages';
import type { Evaluator } from './evaluator';
import type { Activation } from './stacks';

/** Code in braces, which may hold one more level of them. */
const LOGGED_CODE = /\{((?:[^{}]|\{[^{}]*\})+)\}/g;

/** By the start of their statement. */
type Bound = ReadonlyMap<number, readonly Breakpoint[]>;

/** A breakpoint is on the first statement of its line, in each function that has one there. */
function bind(chunk: Chunk, breakpoints: readonly Breakpoint[]): Bound | null {
  const wanted = breakpoints.filter(({ file }) => file === chunk.source.file);
  if (wanted.length === 0) return null;
  const starts = ownStatementsOf(chunk).map(({ start }) => start);
  const firsts = new Map(starts.sort((a, b) => b - a).map((start) => [lineAt(chunk.source, start), start]));
  const bound = new Map<number, Breakpoint[]>();
  for (const breakpoint of wanted) {
    const start = firsts.get(breakpoint.line);
    if (start !== undefined) bound.set(start, [...(bound.get(start) ?? []), breakpoint]);
  }
  return bound.size > 0 ? bound : null;
}

interface Outlet {
  countHit(breakpoint: Breakpoint): number;
  log(breakpoint: Breakpoint, text: string, isError: boolean): void;
}

export class Triggers {
  private breakpoints: readonly Breakpoint[] = [];
  private bound = new WeakMap<Chunk, Bound | null>();
  /** The failures of conditions that have been reported. */
  private readonly reported = new Set<number>();

  constructor(
    private readonly vm: Vm,
    private readonly evaluator: Evaluator,
    private readonly outlet: Outlet,
  ) {}

  replace(breakpoints: readonly Breakpoint[]): void {
    [this.breakpoints, this.bound] = [breakpoints, new WeakMap()];
  }

  at(chunk: Chunk, start: number): readonly Breakpoint[] | undefined {
    if (this.breakpoints.length === 0) return undefined;
    let bound = this.bound.get(chunk);
    if (bound === undefined) this.bound.set(chunk, (bound = bind(chunk, this.breakpoints)));
    return bound?.get(start);
  }

  /** Whether it stops the program. */
  fire(breakpoint: Breakpoint, call: Activation): boolean {
    const { hitCondition, logMessage } = breakpoint;
    if (!this.holds(breakpoint, call)) return false;
    if (hitCondition && !parseHitCondition(hitCondition)?.(this.outlet.countHit(breakpoint))) return false;
    if (!logMessage) return true;
    const text = logMessage.replace(LOGGED_CODE, (_, code: string) => this.textOf(call, code));
    this.outlet.log(breakpoint, text, false);
    return false;
  }

  /** A condition that raises does not hold. In a loop it may do so without end, so it is reported once. */
  private holds(breakpoint: Breakpoint, call: Activation): boolean {
    const { id, condition } = breakpoint;
    const outcome = condition ? this.attempt(call, condition, isTruthy) : true;
    if (!(outcome instanceof Refusal)) return outcome;
    if (this.reported.has(id)) return false;
    this.reported.add(id);
    this.outlet.log(breakpoint, `The breakpoint's condition '${condition ?? ''}' failed: ${outcome.message}`, true);
    return false;
  }

  private textOf(call: Activation, code: string): string {
    const outcome = this.attempt(call, code, (value) => toText(this.vm, value));
    return outcome instanceof Refusal ? `<${outcome.message}>` : outcome;
  }

  private attempt<T>(call: Activation, code: string, finish: (value: Value) => T): T | Refusal {
    try {
      return this.evaluator.evaluate(call, code, finish);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }
}
