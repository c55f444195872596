// Program text, places in it, and the error that points at one.

import { firstIndexWhere } from './search';

/** Stands for the file of code that was given as text. */
export const UNNAMED_FILE = '<script>';

export interface Source {
  /** The name that stack traces show: a path, or a label such as `<repl>`. */
  readonly file: string;
  readonly text: string;
}

/** Offsets into a source's text, in UTF-16 units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place {
  readonly source: Source;
  readonly span: Span;
}

interface Details {
  readonly hint?: string;
  /** More text could still make the program valid, so the REPL asks for another line. */
  readonly incomplete?: boolean;
}

function habits(): typeof import('./habits') | undefined {
  try {
    return require('./habits') as typeof import('./habits');
  } catch {
    // An error must be reported even where no more code can be loaded.
    return undefined;
  }
}

/** A fault found before the program starts. Users know it as `SyntaxError`. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly place: Place,
    private readonly given: Details = {},
  ) {
    super(message);
  }

  /** A habit from another language, where one shows, explains more than the hint that was given. */
  get details(): Details {
    return { ...this.given, hint: habits()?.hintForSyntax(this.message, this.place) ?? this.given.hint };
  }
}

const lineStartsOf = new WeakMap<Source, number[]>();

export function lineStarts(source: Source): number[] {
  let starts = lineStartsOf.get(source);
  if (starts === undefined) {
    starts = [0];
    for (let at = source.text.indexOf('\n'); at >= 0; at = source.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStartsOf.set(source, starts);
  }
  return starts;
}

/** The line, counted from 1, that holds the offset. */
export function lineAt(source: Source, offset: number): number {
  return Math.max(
    1,
    firstIndexWhere(lineStarts(source), (start) => start > offset),
  );
}

/** A source line, cut in three around a span. */
export interface Excerpt {
  readonly line: number;
  readonly column: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export function excerpt({ source, span }: Place): Excerpt {
  const line = lineAt(source, span.start);
  const starts = lineStarts(source);
  const lineEnd = line < starts.length ? starts[line] - 1 : source.text.length;
  const markEnd = Math.min(span.end, lineEnd);
  const before = source.text.slice(starts[line - 1], span.start);
  return {
    line,
    column: Array.from(before).length + 1,
    before,
    marked: source.text.slice(span.start, markEnd),
    after: source.text.slice(markEnd, lineEnd),
  };
}
