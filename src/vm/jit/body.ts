// Translates a stretch of bytecode to statements. Each instruction has its template, and regions become real loops and
// blocks.

import type { Region } from '../../compiler/bytecode';
import { instructionsOf, LOOP_STATE, Op, OPERANDS } from '../../compiler/instructions';
import { caught } from '../exceptions';
import { executeRare } from '../rare-instructions';
import type { Slot } from '../routine';
import type { Vm } from '../vm';
import { ACCESS_TEMPLATES, guessResult } from './access-templates';
import { retypeAccumulators } from './accumulators';
import { CALL_TEMPLATES } from './call-templates';
import type { Context, Template } from './context';
import { CONTROL_TEMPLATES } from './control-templates';
import { DATA_TEMPLATES } from './data-templates';
import { OPERATOR_TEMPLATES } from './operator-templates';
import { signalsFor } from './signals';
import { array, assign, block, call, register } from './syntax';

const TEMPLATES: Readonly<Record<number, Template | undefined>> = {
  ...DATA_TEMPLATES,
  ...ACCESS_TEMPLATES,
  ...OPERATOR_TEMPLATES,
  ...CALL_TEMPLATES,
  ...CONTROL_TEMPLATES,
};

/**
 * An instruction without a template, such as a declaration, is handed to the interpreter with the slots it names.
 *
 *     [r0, , r1] = execute([r0, "a", r1]);
 */
const interpreted: Template = (c, instruction) => {
  const { op, at, operands, values } = instruction;
  const { routine } = c;
  const named = operands.filter((_, index) => ['result', 'register', 'value'].includes(OPERANDS[op][index]));
  const slots = [...named, ...values, ...(op === Op.ForSeek ? [operands[0] + LOOP_STATE.position] : [])];
  const execute = (vm: Vm, given: Slot[]): Slot[] => {
    const frame: Slot[] = [];
    slots.forEach((slot, index) => (frame[slot] = given[index]));
    executeRare(vm, { routine, slots: frame }, at);
    return slots.map((slot) => frame[slot]);
  };
  const results = slots.map((slot) => (c.isRegister(slot) ? register(slot) : ''));
  return assign(array(results), c.slow(execute, instruction, array(c.values(slots))));
};

/** V8's parser recurses for each. Only a `using` with hundreds of cases comes near. */
const MAX_OPEN_REGIONS = 1000;

function opening({ kind }: Region, level: number): string {
  return { block: `L${level}: {`, loop: 'for (;;) {', catch: 'try {' }[kind];
}

/** `}`, or `} catch (error) { r0 = caught(vm, error, d); }` */
function closing(c: Context, region: Region): string {
  if (region.register === undefined) return '}';
  const exception = call(c.code.link(caught, 'caught'), c.code.link(c.vm, 'vm'), 'error', 'd');
  return `} catch (error) ${block(assign(register(region.register), exception))}`;
}

export function translateBody(c: Context, start: number, end: number): void {
  const { code, regions } = c.routine.chunk;
  const inside = regions.filter((region) => region.start >= start && region.end <= end && region.start < region.end);
  const signal = signalsFor(c, start, end);
  let opened = 0;
  const closeAt = (position: number): void => {
    for (let region; (region = c.open.at(-1)) && region.end <= position; c.open.pop()) c.code.add(closing(c, region));
  };
  for (const instruction of instructionsOf(code, start, end)) {
    closeAt(instruction.at);
    for (; opened < inside.length && inside[opened].start === instruction.at; opened++) {
      c.code.add(retypeAccumulators(c, inside[opened]));
      c.code.add(opening(inside[opened], c.open.push(inside[opened]) - 1));
    }
    if (c.open.length > MAX_OPEN_REGIONS) throw new RangeError('too deeply nested to translate');
    if (signal) c.code.add(signal(instruction));
    const guess = guessResult(c, instruction);
    c.code.add((TEMPLATES[instruction.op] ?? interpreted)(c, instruction));
    if (OPERANDS[instruction.op][0] === 'result') c.guesses.set(instruction.operands[0], guess);
  }
  closeAt(end);
}
