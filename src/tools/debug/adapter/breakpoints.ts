// Puts the editor's breakpoints on statements. It compiles the file itself, so the program need not have loaded it.

import type { DebugProtocol } from '@vscode/debugprotocol';
import { statementsOf } from '../../../compiler/bytecode';
import { compile } from '../../../compiler/compile';
import { lineAt, SourceError } from '../../../lexer/source';
import { asFault } from '../../../system/errors';
import { readSource, realPathOf } from '../../../system/module-files';
import { Fault } from '../../../vm/errors';
import { parseHitCondition } from '../hit-condition';
import type { Breakpoint } from '../messages';
import { parseSnippet } from '../snippet';

type Verdict = DebugProtocol.Breakpoint & { readonly line: number };

/** The lines on which statements start, in order, or why there are none. */
function statementLines(path: string): number[] | string {
  try {
    const source = readSource(path);
    const { script } = compile(source, { marksStatements: true, isInspected: true });
    return statementsOf(script)
      .map(({ start }) => lineAt(source, start))
      .sort((a, b) => a - b);
  } catch (error) {
    if (error instanceof SourceError)
      return `SyntaxError on line ${lineAt(error.place.source, error.place.span.start)}: ${error.message}`;
    const fault = asFault(error);
    if (fault instanceof Fault) return `cannot read ${path}: ${fault.message}`;
    throw error;
  }
}

function flawOf({ condition, hitCondition }: DebugProtocol.SourceBreakpoint): string | undefined {
  if (hitCondition && !parseHitCondition(hitCondition)) return 'a hit count is written like 5, >= 5 or % 5';
  try {
    if (condition) parseSnippet(condition);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return `SyntaxError in the condition: ${error.message}`;
  }
  return undefined;
}

const termsOf = ({ line, condition, hitCondition, logMessage }: Omit<Breakpoint, 'id'>): string =>
  JSON.stringify([line, condition, hitCondition, logMessage]);

export class Breakpoints {
  /** By the editor's path, since two may lead to one file. */
  private readonly byPath = new Map<string, Breakpoint[]>();
  private lastId = 0;

  get all(): Breakpoint[] {
    return [...this.byPath.values()].flat();
  }

  /** Replaces those of the file. One that is as it was keeps its id, and so its count of hits. */
  set(path: string, wanted: readonly DebugProtocol.SourceBreakpoint[]): Verdict[] {
    const [file, lines] = [realPathOf(path), statementLines(path)];
    const former = new Map(this.byPath.get(path)?.map((breakpoint) => [termsOf(breakpoint), breakpoint.id]));
    const placed: Breakpoint[] = [];
    this.byPath.set(path, placed);
    return wanted.map((request) => {
      const refused = (message: string): Verdict => {
        return { id: ++this.lastId, verified: false, reason: 'failed', line: request.line, message };
      };
      if (typeof lines === 'string') return refused(lines);
      const [line, flaw] = [lines.find((candidate) => candidate >= request.line), flawOf(request)];
      if (line === undefined || flaw !== undefined)
        return refused(flaw ?? 'there is no statement on or after this line');
      const { condition, hitCondition, logMessage } = request;
      const terms = { file, line, condition, hitCondition, logMessage };
      const id = former.get(termsOf(terms)) ?? ++this.lastId;
      former.delete(termsOf(terms));
      placed.push({ id, ...terms });
      return { id, verified: true, line };
    });
  }
}
