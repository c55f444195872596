// Translates a function, or one loop of an interpreted frame, from bytecode to JavaScript.
// The result must behave exactly as the interpreter does, stack traces included.
// Registers become `let` variables, which V8 can keep in machine registers, and regions become real loops and blocks.

import { firstParam, type Region } from '../../compiler/bytecode';
import { instructionsOf, LOOP_STATE, Op, OPERANDS } from '../../compiler/instructions';
import { caught } from '../exceptions';
import { executeRare } from '../rare-instructions';
import { tooFewArguments, type LoopEntry, type Routine, type Slot } from '../routine';
import { NATIVE_DEPTH } from '../stack';
import type { Cell, Entry, MethodEntry } from '../values/function';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { retypeAccumulators } from './accumulators';
import { CALL_TEMPLATES } from './call-templates';
import { Context, type Template } from './context';
import { CONTROL_TEMPLATES, onSuspension, pollStatement } from './control-templates';
import { DATA_TEMPLATES, guessResult } from './data-templates';
import { growthOnEntry } from './growth';
import { OPERATOR_TEMPLATES } from './operator-templates';

const TEMPLATES: Readonly<Record<number, Template | undefined>> = {
  ...DATA_TEMPLATES,
  ...OPERATOR_TEMPLATES,
  ...CALL_TEMPLATES,
  ...CONTROL_TEMPLATES,
};

/** An instruction without a template, such as a declaration, is handed to the interpreter with the slots it names. */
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
  const results = slots.map((slot) => (c.isRegister(slot) ? `r${slot}` : ''));
  return `[${results.join(', ')}] = ${c.slow(execute, instruction, `[${c.values(slots).join(', ')}]`)};`;
};

/** V8's parser recurses for each. Only a `using` with hundreds of cases comes near. */
const MAX_OPEN_REGIONS = 1000;

function opening({ kind }: Region, level: number): string {
  return { block: `L${level}: {`, loop: 'for (;;) {', catch: 'try {' }[kind];
}

function closing(c: Context, { register }: Region): string {
  if (register === undefined) return '}';
  return `} catch (error) { r${register} = ${c.code.link(caught, 'caught')}(${c.code.link(c.vm, 'vm')}, error, d); }`;
}

function translateRange(c: Context, start: number, end: number): void {
  const { code, regions } = c.routine.chunk;
  const inside = regions.filter((region) => region.start >= start && region.end <= end && region.start < region.end);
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
    const guess = guessResult(c, instruction);
    c.code.add((TEMPLATES[instruction.op] ?? interpreted)(c, instruction));
    if (OPERANDS[instruction.op][0] === 'result') c.guesses.set(instruction.operands[0], guess);
  }
  closeAt(end);
}

function registers(from: number, to: number): string[] {
  return Array.from({ length: to - from }, (_, index) => `r${from + index}`);
}

/** Gives an `Entry` for a function or script, and for a method a function from its cells to a `MethodEntry`. */
function translateRoutine(vm: Vm, routine: Routine): unknown {
  const { kind, paramCount, variadic, cellNames, registerCount, code } = routine.chunk;
  const c = new Context(vm, routine, (value) => `return ${value};`);
  translateRange(c, 0, code.length);

  const firstCell = firstParam(routine.chunk) + paramCount;
  const params = registers(firstParam(routine.chunk), firstCell);
  const spread = params.map((param, index) => (variadic && index === paramCount - 1 ? `...${param}` : param));
  const [self, cells] = kind === 'method' ? ['r0', 'cells'] : ['undefined', 'this.cells'];
  const signature = [...(kind === 'method' ? ['r0'] : []), 'caller', 'count', ...spread].join(', ');
  const name = `$${routine.chunk.name.replace(/\W/g, '_')}`;
  const prologue = [handOverWhenStale(c, name, signature), argumentCheck(c, params), 'const d = caller + 1;'];
  const reasonsToInterpret = [
    ...(c.calls ? [`d > ${NATIVE_DEPTH.initial} && d > ${c.code.link(vm.stack, 'stack')}.nativeDepth`] : []),
    // Should a later script import `thread`, these loops would never see what a thread writes.
    ...(routine.hasLoop && !vm.polls && vm.host.permissions.has('threads') ? [`${c.code.link(vm, 'vm')}.polls`] : []),
  ];
  if (reasonsToInterpret.length > 0) {
    const interpret = (depth: number, receiver: Value, args: Value[], captured: Cell[]): Value => {
      vm.stack.depth = depth;
      return vm.interpret(routine, routine.frameFor(receiver, args, captured));
    };
    const handOver = `${c.code.link(interpret, 'interpret')}(caller, ${self}, [${spread.join(', ')}], ${cells})`;
    prologue.push(`if (${reasonsToInterpret.join(' || ')}) return ${handOver};`);
  }
  const locals = registers(firstCell, registerCount).map((name, index) =>
    index < cellNames.length ? `${name} = ${cells}[${index}]` : name,
  );
  prologue.push(pollStatement(c, { at: 0 }), `let ${['t', ...locals].join(', ')};`);

  return c.code.build((body) => {
    const translated = `(function ${name}(${signature}) {\n${prologue.join('\n')}\n${saving(c, body)}\n})`;
    return kind === 'method' ? `function withCells(cells) { let renewed; return ${translated}; }` : translated;
  });
}

/**
 * An embedder's first async run may come at any time.
 *
 *     if (tiers.savesFrames) return tiers.renew(this, $f).run(caller, count, r0);
 *     if (tiers.savesFrames) return (renewed ??= tiers.renewMethod(routine, withCells, cells))(r0, caller, count, r1);
 */
function handOverWhenStale({ vm, routine, code }: Context, name: string, signature: string): string {
  if (vm.runsOnce || vm.tiers.savesFrames) return '';
  const tiers = code.link(vm.tiers, 'tiers');
  const renewed =
    routine.chunk.kind === 'method'
      ? `(renewed ??= ${tiers}.renewMethod(${code.link(routine, 'routine')}, withCells, cells))`
      : `${tiers}.renew(this, ${name}).run`;
  return `if (${tiers}.savesFrames) return ${renewed}(${signature});`;
}

/** On a suspension, `error.save(stack, d, routine, [r0, r1, ...])`. */
function saving(c: Context, body: string): string {
  const { vm, routine, code } = c;
  if (!vm.tiers.savesFrames) return body;
  const all = registers(0, routine.chunk.registerCount).join(', ');
  return onSuspension(
    code,
    body,
    `error.save(${code.link(vm.stack, 'stack')}, d, ${code.link(routine, 'routine')}, [${all}]);`,
  );
}

/** Missing arguments are nil, but a variadic function demands its named ones. */
function argumentCheck(c: Context, params: readonly string[]): string {
  if (params.length === 0) return '';
  if (!c.routine.chunk.variadic) {
    const pad = params.map((param, index) => `if (count <= ${index}) ${param} = null;`);
    return `if (count < ${params.length}) { ${pad.join(' ')} }`;
  }
  const named = params.length - 1;
  const refuse = (depth: number, count: number): never => {
    c.vm.stack.depth = depth;
    throw tooFewArguments(named, count);
  };
  return `if (count < ${named}) ${c.code.link(refuse, 'refuse')}(caller, count); ${growthOnEntry(c.vm, c.code)}`;
}

export function translateFunction(vm: Vm, routine: Routine): Entry {
  return translateRoutine(vm, routine) as Entry;
}

export function translateMethod(vm: Vm, routine: Routine): (cells: readonly Cell[]) => MethodEntry {
  return translateRoutine(vm, routine) as (cells: readonly Cell[]) => MethodEntry;
}

/** `at` is the position of an EnterLoop. The frame's live registers are copied in, and back however the loop ends. */
export function translateLoop(vm: Vm, routine: Routine, at: number): LoopEntry {
  const { code, registerCount } = routine.chunk;
  const [end, liveCount] = [code[at + 1], code[at + 2]];
  const c = new Context(vm, routine, (value) => `return { value: ${value} };`);
  translateRange(c, at, end);
  const live = registers(0, liveCount);
  const locals = [
    't',
    ...live.map((name, index) => `${name} = slots[${index}]`),
    ...registers(live.length, registerCount),
  ];
  const writeBack = (names: string[]): string => names.map((name) => `slots[${name.slice(1)}] = ${name};`).join(' ');
  return c.code.build((body) => {
    const saved = vm.tiers.savesFrames
      ? onSuspension(c.code, body, writeBack(registers(liveCount, registerCount)))
      : body;
    return `function $loop(d, slots) { let ${locals.join(', ')}; try {\n${saved}\n} finally { ${writeBack(live)} } }`;
  }) as LoopEntry;
}
