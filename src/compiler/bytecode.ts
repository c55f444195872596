// What the compiler produces. It is plain data, so a thread or a child process can be sent it as it is.

import type { Source, Span } from '../lexer/source';
import type { Constant, Name } from '../parser/ast';
import { instructionsOf, Op } from './instructions';

export type { Constant };

/**
 * A stretch of code with the structure of the source, as in WebAssembly. Regions nest, and every jump goes to the end
 * of an enclosing block or the start of an enclosing loop, so they translate straight to labelled statements.
 */
export interface Region {
  readonly kind: 'block' | 'loop' | 'catch';
  readonly start: number;
  end: number;
  /** An error inside a catch region lands in this register, and the code goes on at the region's end. */
  readonly register?: number;
}

/** One mention of a member in the source. Each has an entry of its own, so the VM can keep a cache for it. */
export interface MemberReference {
  readonly name: string;
  /** Private members are open to `self._x` alone. */
  readonly viaSelf: boolean;
}

/** Where a variable is while the code from `start` to `end` runs. The register may hold its cell. */
export interface Residence {
  readonly name: string;
  readonly register: number;
  /** It belongs to an enclosing function. */
  readonly isOuter: boolean;
  readonly start: number;
  end: number;
}

export type ChunkKind = 'script' | 'function' | 'method';

/** One compiled function. */
export interface Chunk {
  readonly kind: ChunkKind;
  readonly name: string;
  readonly source: Source;
  /** For a variadic function, this counts the list of the rest. */
  readonly paramCount: number;
  readonly variadic: boolean;
  /** The variables that it captures. */
  readonly cellNames: readonly string[];
  readonly registerCount: number;
  readonly code: Int32Array;
  /** In the order in which they open. */
  readonly regions: readonly Region[];
  /** `undefined` is empty. */
  readonly constants: readonly (Constant | undefined)[];
  readonly globals: readonly string[];
  readonly members: readonly MemberReference[];
  readonly children: readonly Chunk[];
  readonly records: readonly (readonly Exclude<Constant, null>[])[];
  readonly switches: readonly ReadonlyMap<Constant, number>[];
  /** Groups of `ORIGIN_SIZE`, by rising position: code position, span start, span end, an offset on the traced line. */
  readonly origins: Int32Array;
  /** For "did you mean". */
  readonly localNames: readonly string[];
  /** Only if it `isInspected`. Of two with one name, the later hides the earlier. */
  readonly residences?: readonly Residence[];
}

export interface Program {
  readonly script: Chunk;
  /** The paths of all its imports, so that they can be checked before it starts. */
  readonly imports: readonly Name[];
}

export const ORIGIN_SIZE = 4;

export interface Origin extends Span {
  /** A stack trace gives the line of this offset: for a call, that of its closing parenthesis. */
  readonly traced: number;
}

export function originOf({ origins }: Pick<Chunk, 'origins'>, position: number): Origin {
  let [low, high] = [0, origins.length / ORIGIN_SIZE];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (origins[middle * ORIGIN_SIZE] <= position) low = middle;
    else high = middle;
  }
  const [, start = 0, end = 0, traced = 0] = origins.subarray(low * ORIGIN_SIZE, (low + 1) * ORIGIN_SIZE);
  return { start, end, traced };
}

/** What `marksStatements` has marked in the chunk itself. */
export function ownStatementsOf({ code }: Chunk): Span[] {
  const marks = instructionsOf(code).filter(({ op }) => op === Op.Statement);
  return marks.map(({ operands: [start, end] }) => ({ start, end }));
}

/** With those of the functions inside it. */
export function statementsOf(chunk: Chunk): Span[] {
  return ownStatementsOf(chunk).concat(chunk.children.flatMap(statementsOf));
}

/** The register of the first parameter. */
export function firstParam(chunk: Pick<Chunk, 'kind'>): number {
  return chunk.kind === 'method' ? 1 : 0;
}
