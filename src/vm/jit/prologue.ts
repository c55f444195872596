// What a translated function does before its first instruction.

import { firstParam, type Chunk } from '../../compiler/bytecode';
import { tooFewArguments } from '../routine';
import { NATIVE_DEPTH } from '../stack';
import type { Cell } from '../values/function';
import type { Value } from '../values/value';
import type { Context } from './context';
import { pollStatement } from './control-templates';
import { growthOnEntry } from './growth';
import {
  all,
  any,
  array,
  assign,
  assignment,
  block,
  call,
  commas,
  declare,
  group,
  ifThen,
  registers,
  returns,
  statement,
  statements,
  subscript,
} from './syntax';

/** How the generated function names itself and what it is given. */
export interface Header {
  readonly name: string;
  /** All that it takes, as in `r0, caller, count, r1, ...r2`. */
  readonly signature: string;
  /** The Blade function's own parameters, as the signature has them. */
  readonly params: readonly string[];
  readonly self: string;
  readonly cells: string;
}

export function headerOf(chunk: Chunk): Header {
  const { kind, paramCount, variadic } = chunk;
  const params = registers(firstParam(chunk), firstParam(chunk) + paramCount).map((param, index) =>
    variadic && index === paramCount - 1 ? `...${param}` : param,
  );
  const name = `$${chunk.name.replace(/\W/g, '_')}`;
  const signature = commas(['caller', 'count', ...params]);
  return kind === 'method'
    ? { name, signature: commas(['r0', signature]), params, self: 'r0', cells: 'cells' }
    : { name, signature, params, self: 'undefined', cells: 'this.cells' };
}

/** The body must have been translated already, since only one that calls has to mind the depth. */
export function prologue(c: Context, header: Header): string {
  return statements(
    handOverWhenStale(c, header),
    c.routine.chunk.variadic ? demandArguments(c, header) : padArguments(header),
    'const d = caller + 1;',
    handOverToInterpreter(c, header),
    pollStatement(c, { at: 0 }),
    declareLocals(c, header),
  );
}

/**
 * An embedder's first async run may come at any time.
 *
 *     if (tiers.savesFrames) return tiers.renew(this, $f).run(caller, count, r0);
 *     if (tiers.savesFrames) return (renewed ??= tiers.renewMethod(routine, withCells, cells))(r0, caller, count, r1);
 */
function handOverWhenStale({ vm, routine, code }: Context, { name, signature }: Header): string {
  if (vm.runsOnce || vm.tiers.savesFrames) return '';
  const tiers = code.link(vm.tiers, 'tiers');
  const renewed =
    routine.chunk.kind === 'method'
      ? group(`renewed ??= ${call(`${tiers}.renewMethod`, code.link(routine, 'routine'), 'withCells', 'cells')}`)
      : `${call(`${tiers}.renew`, 'this', name)}.run`;
  return ifThen(`${tiers}.savesFrames`, returns(call(renewed, signature)));
}

/**
 * Missing arguments are nil.
 *
 *     if (count < 2) { if (count <= 0) r0 = null; if (count <= 1) r1 = null; }
 */
function padArguments({ params }: Header): string {
  if (params.length === 0) return '';
  const pads = params.map((param, index) => ifThen(`count <= ${index}`, assign(param, 'null')));
  return ifThen(`count < ${params.length}`, block(...pads));
}

/**
 * A variadic function demands its named arguments, and makes a list of the rest.
 *
 *     if (count < 2) refuse(caller, count);
 */
function demandArguments(c: Context, { params }: Header): string {
  const named = params.length - 1;
  const refuse = (depth: number, count: number): never => {
    c.vm.stack.depth = depth;
    throw tooFewArguments(named, count);
  };
  const refusal = statement(call(c.code.link(refuse, 'refuse'), 'caller', 'count'));
  return statements(ifThen(`count < ${named}`, refusal), growthOnEntry(c.vm, c.code));
}

/** `if (d > INITIAL && d > stack.nativeDepth || vm.polls) return interpret(caller, self, [r0, r1], cells);` */
function handOverToInterpreter({ vm, routine, code, calls }: Context, { self, params, cells }: Header): string {
  const reasons: string[] = [];
  if (calls) reasons.push(all(`d > ${NATIVE_DEPTH.initial}`, `d > ${code.link(vm.stack, 'stack')}.nativeDepth`));
  // Should a later script import `thread`, these loops would never see what a thread writes.
  if (routine.hasLoop && !vm.polls && vm.host.permissions.has('threads')) reasons.push(`${code.link(vm, 'vm')}.polls`);
  if (reasons.length === 0) return '';
  const interpret = (depth: number, receiver: Value, args: Value[], captured: Cell[]): Value => {
    vm.stack.depth = depth;
    return vm.interpret(routine, routine.frameFor(receiver, args, captured));
  };
  const interpreted = call(code.link(interpret, 'interpret'), 'caller', self, array(params), cells);
  return ifThen(any(...reasons), returns(interpreted));
}

/** `let t, r2 = cells[0], r3, r4;` */
function declareLocals({ routine: { chunk } }: Context, { cells }: Header): string {
  const locals = registers(firstParam(chunk) + chunk.paramCount, chunk.registerCount).map((name, index) =>
    index < chunk.cellNames.length ? assignment(name, subscript(cells, index)) : name,
  );
  return declare(['t', ...locals]);
}
