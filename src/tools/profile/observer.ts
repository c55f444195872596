// Reads one VM's stack while that VM goes on running.

import { originOf } from '../../compiler/bytecode';
import { lineAt, lineStarts, type Source } from '../../lexer/source';
import { depthIn, markIn } from '../../vm/beacon';
import type { Identity, Sample } from './profile';
import { boardIn, type Board, type News, type RoutineNews } from './protocol';

interface Code {
  readonly identity: Identity;
  readonly source: Source;
  readonly origins: Int32Array;
}

/** There is room for more once they are needed. */
const FIRST_DEPTHS = 64;
const LONGEST_TEXT = 200;

const NAMES = new Map([
  ['@.script', '(top level)'],
  ['@', '(anonymous)'],
]);

/** What all the observers of a process have in common, so that each source and function is kept once. */
export class Catalogue {
  private readonly sources = new Map<string, Source>();
  private readonly codes = new Map<string, Code>();

  source(given: Source): Source {
    const known = this.sources.get(given.file);
    if (known?.text === given.text) return known;
    this.sources.set(given.file, given);
    return given;
  }

  /** A function's first origin is the function itself. */
  code({ name, origins }: RoutineNews, source: Source): Code {
    const start = name === '@.script' ? 0 : origins[1];
    const key = `${source.file}:${start}:${name}`;
    const known = this.codes.get(key);
    if (known?.source === source) return known;
    const identity = known?.identity ?? {
      key,
      name: NAMES.get(name) ?? name,
      file: source.file,
      line: lineAt(source, start),
    };
    const code = { identity, source, origins };
    this.codes.set(key, code);
    return code;
  }
}

export class Observer {
  private readonly board: Board;
  private readonly sources: Source[] = [];
  private readonly codes: (Code | undefined)[] = [undefined];
  private readonly marks: number[] = [];
  private here = 0;
  private isWaiting = false;
  private positions = new Int32Array(FIRST_DEPTHS);
  private serials = new Int32Array(FIRST_DEPTHS);

  constructor(
    memory: SharedArrayBuffer,
    private readonly catalogue: Catalogue,
  ) {
    this.board = boardIn(memory);
  }

  learn({ sources, routines, marks }: News): void {
    for (const source of sources) this.sources.push(this.catalogue.source(source));
    for (const routine of routines) this.codes.push(this.catalogue.code(routine, this.sources[routine.source]));
    for (const word of marks) this.marks.push(word);
  }

  /** Copies the stack. The news that explains it has been sent by then. */
  look(): void {
    const { here, isBlocked, positions, serials } = this.board;
    const { positions: seenPositions, serials: seenSerials } = this;
    this.here = here[0];
    this.isWaiting = isBlocked[0] === 1;
    const count = depthIn(this.here) + 1;
    if (count > seenPositions.length) {
      [this.positions, this.serials] = [positions.slice(0, count), serials.slice(0, count)];
      return;
    }
    for (let depth = count - 1; depth > 0; depth--) {
      seenPositions[depth] = positions[depth];
      seenSerials[depth] = serials[depth];
    }
  }

  /** What `look` saw, unless no Blade code was running. */
  sample(): Sample | undefined {
    const innermost = depthIn(this.here);
    this.positions[innermost] = markIn(this.here) ?? this.positions[innermost];
    const running = innermost === 0 ? undefined : this.codeAt(innermost);
    if (running === undefined) return undefined;
    const stack: Identity[] = [];
    for (let depth = 1; depth <= innermost; depth++) {
      const code = this.codeAt(depth);
      if (code !== undefined) stack.push(code.identity);
    }
    return { stack, ...lineIn(running, this.positionAt(innermost)), isWaiting: this.isWaiting };
  }

  private codeAt(depth: number): Code | undefined {
    const position = this.positions[depth];
    return this.codes[position < 0 ? this.marks[2 * ~position] : this.serials[depth]];
  }

  private positionAt(depth: number): number {
    const position = this.positions[depth];
    return position < 0 ? this.marks[2 * ~position + 1] : position;
  }
}

function lineIn(code: Code, position: number): Pick<Sample, 'line' | 'text'> {
  const { source } = code;
  const line = lineAt(source, originOf(code, position).start);
  const starts = lineStarts(source);
  return {
    line,
    text: source.text
      .slice(starts[line - 1], starts.at(line))
      .trim()
      .slice(0, LONGEST_TEXT),
  };
}
