// Runs a program at one place in a text.

import { Fault } from '../../../../vm/errors';
import { countStep } from '../../../../vm/limits';
import type { CharSet } from '../characters/char-set';
import { isScriptRun } from '../characters/script-runs';
import type { Match, SearchOptions } from '../tree';
import { CALL_PLACE, CALL_WORDS, calls, CHOICE_WORDS, choices, clearStacks, DeadEnds, EXTRA, GROUP } from './memory';
import { PLACE, pushChoice, Registers, RESUME, RETURN, TRAIL } from './memory';
import { FOLDINGS, Op, UNSET, type Instruction, type Program } from './program';
import { allows, NO_MATCH, stepBack, stepOver, stepOverAll, stepOverCopy, stepOverRun } from './text';

/** `abandoned` ends the search, and `exhausted` means that the fuel ran out. */
export type Outcome = 'matched' | 'failed' | 'abandoned' | 'exhausted';

/** Each place that it has got to earns this much fuel, so a search that moves on never runs out. */
const FUEL_PER_PLACE = 100;
const RETREATS_PER_STEP = 64;

export class Matcher {
  /** How many more times it may go back. */
  fuel = 0;
  /** Where `(*SKIP)` wants the next attempt. */
  skipTo = 0;
  private text = '';
  private searchStart = 0;
  private furthest = 0;
  private refusesEmpty: SearchOptions['refusesEmpty'] = 'never';
  private readonly registers: Registers;
  private deadEnds: DeadEnds | undefined = undefined;

  constructor(private readonly program: Program) {
    this.registers = new Registers(program.registerCount);
  }

  begin(text: string, offset: number, refusesEmpty: SearchOptions['refusesEmpty']): void {
    this.text = text;
    this.searchStart = this.furthest = this.skipTo = offset;
    this.refusesEmpty = refusesEmpty;
    this.deadEnds = undefined;
    this.registers.reset();
    clearStacks();
  }

  /** Lets go of the text and of large stacks. */
  end(): void {
    this.text = '';
    this.deadEnds = undefined;
    clearStacks();
  }

  /** After an attempt that matched. */
  get match(): Match {
    const { values } = this.registers;
    const groups: (string | undefined)[] & { index?: number } = [];
    for (let start = 0; start < this.program.callRegister; start += 2) {
      groups.push(values[start + 1] === UNSET ? undefined : this.text.slice(values[start], values[start + 1]));
    }
    groups.index = values[0];
    return groups as unknown as Match;
  }

  attempt(start: number): Outcome {
    const { text, registers } = this;
    const { code } = this.program;
    const { values } = registers;
    let [pc, at, extra] = [0, start, 0];
    choices.size = 0;
    registers.undo(0);
    values[0] = start;

    for (;;) {
      const instruction = code[pc++];
      // A case continues if it succeeds, and breaks to go back to the last choice.
      switch (instruction.op) {
        case Op.Character:
          at = stepOver(instruction.set as CharSet, text, at);
          if (at === NO_MATCH) break;
          continue;
        case Op.Expression: {
          const expression = instruction.expression as RegExp;
          expression.lastIndex = at;
          if (!expression.test(text)) break;
          at = expression.lastIndex;
          continue;
        }
        case Op.Possess:
        case Op.Greedy: {
          const set = instruction.set as CharSet;
          const least = stepOverAll(set, text, at, instruction.min);
          if (least === NO_MATCH) break;
          at = stepOverRun(set, text, least, instruction.max - instruction.min);
          if (instruction.op === Op.Greedy) at = this.giveBack(instruction, pc++, at, least);
          if (at === NO_MATCH) break;
          continue;
        }
        case Op.GiveBack:
          at = this.giveBack(instruction, pc - 1, stepBack(text, at), extra);
          if (at === NO_MATCH) break;
          continue;
        case Op.Lazy:
          at = stepOverAll(instruction.set as CharSet, text, at, instruction.min);
          at = this.takeMore(instruction, pc++, at, instruction.max - instruction.min);
          if (at === NO_MATCH) break;
          continue;
        case Op.TakeMore:
          at = this.takeMore(instruction, pc - 1, stepOver(instruction.set as CharSet, text, at), extra - 1);
          if (at === NO_MATCH) break;
          continue;
        case Op.Jump:
          pc = instruction.target;
          continue;
        case Op.Try:
          if (allows(instruction.next, text, at)) pushChoice(instruction.target, at, 0);
          else pc = instruction.target;
          continue;
        case Op.Defer:
          if (allows(instruction.next, text, at)) pushChoice(pc, at, 0);
          pc = instruction.target;
          continue;
        case Op.SavePlace:
          registers.write(instruction.register, at);
          continue;
        case Op.Capture:
          registers.write(2 * instruction.min, values[instruction.register]);
          registers.write(2 * instruction.min + 1, at);
          continue;
        case Op.RestorePlace:
          at = values[instruction.register];
          continue;
        case Op.JumpIfEmpty:
          if (at === values[instruction.register]) pc = instruction.target;
          continue;
        case Op.ResetCount:
          registers.write(instruction.register, 0);
          continue;
        case Op.Count:
          registers.write(instruction.register, Math.min(values[instruction.register] + 1, instruction.max));
          continue;
        case Op.JumpIfFewer:
          if (values[instruction.register] < instruction.min) pc = instruction.target;
          continue;
        case Op.SaveChoices:
          registers.write(instruction.register, choices.size);
          continue;
        case Op.Cut:
          choices.size = values[instruction.register];
          continue;
        case Op.Call:
          this.call(instruction.min, pc, at);
          pc = instruction.target;
          continue;
        case Op.Return:
          pc = this.return();
          continue;
        case Op.JumpIfUnset:
          if (this.firstSet(instruction.groups) === undefined) pc = instruction.target;
          continue;
        case Op.JumpUnlessCalled:
          if (!this.isInCall(instruction.groups)) pc = instruction.target;
          continue;
        case Op.Back:
          for (let count = instruction.min; count > 0 && at !== NO_MATCH; count--) at = stepBack(text, at);
          if (at === NO_MATCH) break;
          if (instruction.max > instruction.min) pushChoice(pc, at, instruction.max - instruction.min);
          pc++;
          continue;
        case Op.BackFurther:
          at = stepBack(text, at);
          if (at === NO_MATCH) break;
          if (extra > 1) pushChoice(pc - 1, at, extra - 1);
          continue;
        case Op.Recall:
          if (this.deadEnds?.has(pc, instruction.circumstances, at) === true) break;
          pushChoice(pc++, at, 0);
          continue;
        case Op.DeadEnd:
          (this.deadEnds ??= new DeadEnds(values)).add(pc - 1, instruction.circumstances, at);
          break;
        case Op.Match:
          // In an assertion, `\K` can put the start anywhere.
          registers.write(0, Math.min(Math.max(values[0], start), at));
          if (at === values[0] && this.isEmptyRefused(at)) break;
          values[1] = at;
          return 'matched';
        case Op.Abandon:
          return 'abandoned';
        case Op.Skip:
          this.skipTo = at;
          return 'failed';
        case Op.Prune:
          return 'failed';
        default:
          at = this.check(instruction, at);
          if (at !== NO_MATCH) continue;
      }

      if (choices.size === 0) return 'failed';
      const choice = (choices.size -= CHOICE_WORDS);
      const { words } = choices;
      pc = words[choice + RESUME];
      at = words[choice + PLACE];
      extra = words[choice + EXTRA];
      registers.undo(words[choice + TRAIL]);
      if (at > this.furthest) this.earn(at);
      if (--this.fuel < 0) return 'exhausted';
      if (this.fuel % RETREATS_PER_STEP === 0) countStep();
    }
  }

  private earn(at: number): void {
    this.fuel += FUEL_PER_PLACE * (at - this.furthest);
    this.furthest = at;
  }

  /** The instructions that only give a new place, or fail. */
  private check({ op, register, groups, min }: Instruction, at: number): number {
    const { text } = this;
    const { values } = this.registers;
    const provided = (holds: boolean): number => (holds ? at : NO_MATCH);
    switch (op) {
      case Op.TextStart:
        return provided(at === 0);
      case Op.TextEnd:
        return provided(at === text.length);
      case Op.SearchStart:
        return provided(at === this.searchStart);
      case Op.RequirePlace:
        return provided(at === values[register]);
      case Op.ScriptRun:
        return provided(isScriptRun(text.slice(values[register], at)));
      case Op.Reference: {
        const group = this.firstSet(groups);
        if (group === undefined) return NO_MATCH;
        return stepOverCopy(text, at, values[2 * group], values[2 * group + 1], FOLDINGS[min]);
      }
      case Op.FindMark:
        return this.placeOfMark(min);
      default:
        return NO_MATCH;
    }
  }

  /** The last place down to `least` that what follows allows. */
  private giveBack({ next }: Instruction, resume: number, at: number, least: number): number {
    const { text } = this;
    while (at >= least && !allows(next, text, at)) at = stepBack(text, at);
    if (at > least) pushChoice(resume, at, least);
    return at < least ? NO_MATCH : at;
  }

  /** The first place within `most` characters that what follows allows. */
  private takeMore({ set, next }: Instruction, resume: number, at: number, most: number): number {
    const { text } = this;
    for (; at !== NO_MATCH && !allows(next, text, at); most--) {
      at = most > 0 ? stepOver(set as CharSet, text, at) : NO_MATCH;
    }
    if (at !== NO_MATCH && most > 0) pushChoice(resume, at, most);
    return at;
  }

  private isEmptyRefused(at: number): boolean {
    return this.refusesEmpty === 'always' || (this.refusesEmpty === 'atStart' && at === this.searchStart);
  }

  private firstSet(groups: readonly number[]): number | undefined {
    for (const group of groups) if (this.registers.values[2 * group + 1] !== UNSET) return group;
    return undefined;
  }

  private placeOfMark(mark: number): number {
    for (let choice = choices.size - CHOICE_WORDS; choice >= 0; choice -= CHOICE_WORDS) {
      const { op, min } = this.program.code[choices.words[choice + RESUME]];
      if (op === Op.Mark && min === mark) return choices.words[choice + PLACE];
    }
    return NO_MATCH;
  }

  private isInCall(groups: readonly number[]): boolean {
    const record = this.registers.values[this.program.callRegister];
    return record !== UNSET && (groups.length === 0 || groups.includes(calls.words[record + GROUP]));
  }

  /** A record outlives its call, since a later failure may come back into it. */
  private call(group: number, returnTo: number, at: number): void {
    const { registers } = this;
    const [{ values }, { callRegister }] = [registers, this.program];
    for (let outer = values[callRegister]; outer !== UNSET && calls.words[outer + CALL_PLACE] === at;) {
      if (calls.words[outer + GROUP] === group) {
        throw new Fault('ValueError', 'regular expression recurses for ever without matching a character');
      }
      outer = calls.words[outer + CALL_WORDS + callRegister];
    }
    calls.size = Math.max(0, values[callRegister + 1]);
    const record = calls.extend(CALL_WORDS + values.length);
    const { words } = calls;
    words[record + RETURN] = returnTo;
    words[record + GROUP] = group;
    words[record + CALL_PLACE] = at;
    for (let register = 0; register < values.length; register++)
      words[record + CALL_WORDS + register] = values[register];
    registers.write(callRegister, record);
    registers.write(callRegister + 1, calls.size);
  }

  /** The caller gets its groups and its counts back. What `\K` did stays. */
  private return(): number {
    const { registers } = this;
    const [{ values }, { callRegister }, { words }] = [registers, this.program, calls];
    const record = values[callRegister];
    for (let register = 1; register < values.length; register++) {
      const saved = words[record + CALL_WORDS + register];
      if (saved !== values[register] && register !== callRegister + 1) registers.write(register, saved);
    }
    return words[record + RETURN];
  }
}
