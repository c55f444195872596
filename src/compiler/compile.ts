// Source -> bytecode: parse, resolve the names, then emit one chunk for the script and one for each function.

import { SourceError, type Source } from '../lexer/source';
import type * as ast from '../parser/ast';
import { parse } from '../parser/parse';
import type { Program } from './bytecode';
import { Emitter } from './emitter';
import { Op } from './instructions';
import { resolve } from './resolver';
import { consume, returnFrom, statement } from './statements';
import { Unit, type Compilation, type Nested } from './unit';

export interface CompileOptions {
  /** Show the value of each top-level expression that is not an assignment, as the REPL does. */
  readonly interactive?: boolean;
  /** Put a `Statement` instruction before each statement but a block, and before the condition of each `else if`. */
  readonly marksStatements?: boolean;
  /** With `marksStatements`, for a debugger: also mark the turns of loops and the ends of calls, and record `residences`. */
  readonly isInspected?: boolean;
}

/** In UTF-16 units. Compiling takes some hundreds of times the source's size in memory. */
export const MAX_SOURCE_LENGTH = 16_000_000;

const refusal = (source: Source, message: string): SourceError =>
  new SourceError(message, { source, span: { start: 0, end: 0 } });

export function checkSourceLength(source: Source): void {
  if (source.text.length > MAX_SOURCE_LENGTH)
    throw refusal(source, `a source may have at most ${MAX_SOURCE_LENGTH} characters`);
}

/** The limits on nesting and on chains each fit the stack; both at once, or a deep caller, may not. */
export const tooDeep = (source: Source): SourceError => refusal(source, 'code is nested too deeply');

export function compile(source: Source, options: CompileOptions = {}): Program {
  checkSourceLength(source);
  try {
    return compileScript(source, parse(source), options);
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source) : error;
  }
}

/** A script returns the value of its last statement if that is an expression. */
export function compileScript(source: Source, body: readonly ast.Statement[], options: CompileOptions): Program {
  const { interactive = false, marksStatements = false, isInspected = false } = options;
  const resolution = resolve(source, body);
  const moduleNames = new Set(resolution.imports.filter((node) => !node.selection).map((node) => node.name.name));
  const compilation: Compilation = { source, resolution, moduleNames, marksStatements, isInspected, nest };
  const code = new Emitter({ kind: 'script', name: '@.script', source, paramCount: 0, variadic: false, cellNames: [] });
  const unit = new Unit(compilation, code, resolution.script);
  for (const node of body) {
    if (node.kind === 'expression' && node.value.kind !== 'assign' && (interactive || node === body.at(-1))) {
      unit.mark(node);
      consume(unit, interactive ? Op.Show : Op.Return, node);
    } else {
      statement(unit, node);
    }
  }
  code.emit(Op.Return, [code.constant(undefined)]);
  return { script: code.finish(), imports: resolution.imports.map((node) => node.path) };
}

function nest(outer: Unit, node: ast.FunctionLiteral): Nested {
  const { compilation } = outer;
  const { name, receiver, params, variadic } = node;
  const scope = compilation.resolution.functions.get(node);
  if (scope === undefined) throw new Error(`'${name}' was not resolved`);
  const captures = [...scope.captures];
  const kind = receiver ? 'method' : 'function';
  const cellNames = captures.map((local) => local.name);
  const { source } = compilation;
  const code = new Emitter({ kind, name, source, paramCount: params.length, variadic, cellNames }).from(node);
  const unit = new Unit(compilation, code, scope, scope.isConstructor ? receiver : undefined);
  for (const param of receiver ? [receiver, ...params] : params) unit.declare(param, () => undefined);
  for (const local of captures) unit.place(local, code.allocate());
  for (const inner of node.body) statement(unit, inner);
  if (node.body.at(-1)?.kind !== 'return') returnFrom(unit, { start: node.end - 1, end: node.end });
  return { child: outer.code.children.push(code.finish()) - 1, cells: captures.map((local) => outer.home(local)) };
}
