// Compiles what the user types as a function that has captured the variables of a stopped call.

import type { Chunk } from '../../compiler/bytecode';
import { checkSourceLength, compileScript, tooDeep } from '../../compiler/compile';
import { normalizeText } from '../../lexer/decode';
import { SourceError, type Source } from '../../lexer/source';
import { nameAt } from '../../parser/ast';
import type * as ast from '../../parser/ast';
import { parse } from '../../parser/parse';

const NOWHERE = { start: 0, end: 0 };

function parsed(text: string): [Source, ast.Statement[]] {
  const source = { file: '<debugger>', text };
  checkSourceLength(source);
  return [source, parse(source)];
}

/** An expression if it can be one, so that `{a: 1}` is no block. */
export function parseSnippet(code: string): [Source, ast.Statement[]] {
  const text = normalizeText(code);
  try {
    return parsed(text.trimStart().startsWith('{') ? `(${text})` : text);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return parsed(text);
  }
}

function functionOf(names: readonly string[], body: readonly ast.Statement[]): ast.Statement {
  const params = names.map((name) => nameAt(NOWHERE, name));
  const value = { kind: 'function', name: '@.debugger', params, variadic: false, body, ...NOWHERE } as const;
  return { kind: 'expression', value, ...NOWHERE };
}

function withPrivateAccess(chunk: Chunk): Chunk {
  const members = chunk.members.map(({ name, viaSelf }) => ({ name, viaSelf: viaSelf || name.startsWith('_') }));
  return { ...chunk, members, children: chunk.children.map(withPrivateAccess) };
}

/** The function gives the value of a last expression. Its `cellNames` are those of the names that it uses. */
export function compileSnippet(code: string, names: readonly string[]): Chunk {
  const [source, body] = parseSnippet(code);
  const last = body.at(-1);
  const returning = last?.kind === 'expression' ? body.with(-1, { ...last, kind: 'return' }) : body;
  // A function that it leaves in the program is debugged as any other.
  const options = { marksStatements: true, isInspected: true };
  try {
    const { script } = compileScript(source, [functionOf(names, [functionOf([], returning)])], options);
    return withPrivateAccess(script.children[0].children[0]);
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source) : error;
  }
}
