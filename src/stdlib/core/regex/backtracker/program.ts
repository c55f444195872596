// The instructions of the backtracker.
//
// It has a place in the text, registers, and a stack of choices. A choice is an instruction and a place to go on from if
// what comes after it fails; going back to one also undoes every later write to a register.

import type { CharSet } from '../characters/char-set';

export enum Op {
  /** One character of `set`. */
  Character,
  /** What `expression` matches. */
  Expression,
  /** From `min` to `max` characters of `set`, as many as there are. */
  Possess,
  /** The same, leaving a choice at the `GiveBack` that follows. Both go on after that, where `next` allows. */
  Greedy,
  GiveBack,
  /** As few as `next` allows, leaving a choice at the `TakeMore` that follows. */
  Lazy,
  TakeMore,
  /** The text of the first group in `groups` that has matched. `min` is an index of `FOLDINGS`. */
  Reference,
  TextStart,
  TextEnd,
  SearchStart,

  Jump,
  /** Goes on, with `target` as a choice. Goes straight there unless `next` allows going on. */
  Try,
  /** Goes to `target`, with going on as a choice. */
  Defer,
  Fail,
  Match,

  /** Notes the place in `register`. */
  SavePlace,
  RestorePlace,
  /** Fails unless the place is the one in `register`. */
  RequirePlace,
  /** Jumps if the place is the one in `register`. */
  JumpIfEmpty,
  /** Group `min` has matched from the place in `register` to here. */
  Capture,
  /** Fails unless the text from the place in `register` is all in one script. */
  ScriptRun,
  /** Steps back over `min` characters. Up to `max`, leaves a choice at the `BackFurther` that follows. */
  Back,
  BackFurther,

  ResetCount,
  /** Counts a turn in `register`, up to `max`. */
  Count,
  /** Jumps if the count in `register` is below `min`. */
  JumpIfFewer,

  /** Notes in `register` how many choices there are. */
  SaveChoices,
  /** Drops the choices made since. */
  Cut,

  /** Runs group `min`, which is at `target`. */
  Call,
  Return,
  /** Jumps unless one of the groups in `groups` has matched. */
  JumpIfUnset,
  /** Jumps unless the innermost call is of one of the groups in `groups`, or of any if there are none. */
  JumpUnlessCalled,

  /** Ends the search. */
  Abandon,
  /** Ends this attempt. */
  Prune,
  /** Ends this attempt; the next starts here. */
  Skip,
  /** Fails. As a choice, it is the mark numbered `min`. */
  Mark,
  /** Goes to the place of the latest mark numbered `min`, or fails. */
  FindMark,

  /** Fails if this instruction has failed here before. If not, leaves a choice at the `DeadEnd` that follows. */
  Recall,
  DeadEnd,
}

export const FOLDINGS = ['none', 'ascii', 'unicode'] as const;

/** The registers start with the bounds of each group. A group's end is this until it has matched. */
export const UNSET = -1;

/** What else than the place decides whether the rest of a pattern matches. */
export interface Circumstance {
  readonly register: number;
  /** How many values a count has. Without that, the register is the place where a loop's turn began. */
  readonly counts?: number;
}

/** One class for all, so that the matcher's reads are of one shape. */
export class Instruction {
  target = 0;
  register = 0;
  min = 0;
  max = 0;
  set: CharSet | undefined = undefined;
  next: CharSet | undefined = undefined;
  expression: RegExp | undefined = undefined;
  groups: readonly number[] = [];
  circumstances: readonly Circumstance[] = [];

  constructor(readonly op: Op) {}
}

export interface Program {
  readonly code: readonly Instruction[];
  readonly registerCount: number;
  /** It holds where the innermost call's record is, and the one after it where the records end. */
  readonly callRegister: number;
}
