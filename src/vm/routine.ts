// A chunk linked into one VM: its names resolved to variables, with caches and, once it is hot, a translation.

import { firstParam, originOf, type Chunk } from '../compiler/bytecode';
import { lineAt } from '../lexer/source';
import { Fault } from './errors';
import { countGrowth } from './limits';
import { MemberSite } from './member-site';
import type { Cell, Entry, MethodEntry } from './values/function';
import type { Namespace, Variable } from './values/module';
import { Shape } from './values/shape';
import { admit, interned } from './values/text';
import type { Value } from './values/value';

export type Slot = Value | Cell | Cursor;

/** Walks something that is not a list, for a `for` loop. */
export interface Cursor {
  key: Value;
  item: Value;
  /** Moves to the next item, or gives false. */
  advance(): boolean;
  /** Makes the next item the one after the key. */
  seek(key: Value): void;
}

/** Runs one loop of an interpreted frame. Gives the function's value if the loop returned from it. */
export type LoopEntry = (depth: number, slots: Slot[]) => { readonly value: Value } | undefined;

const linked = <T>(constant: T): T => (typeof constant === 'string' ? (interned(admit(constant)) as T) : constant);

export class Routine {
  /** A fresh frame is a copy of this: nil in each register, then the constants. */
  readonly blankFrame: readonly Slot[];
  readonly variables: readonly Variable[];
  readonly sites: readonly MemberSite[];
  readonly shapes: readonly Shape[];
  readonly hasLoop: boolean;

  calls = 0;
  /** The translation of a function, which all its closures share. */
  entry: Entry | undefined = undefined;
  /** The translation of a method. A method has no `this` to find its cells by, so it closes over them. */
  methodEntry: ((cells: readonly Cell[]) => MethodEntry) | undefined = undefined;
  /** By position. `undefined` marks a loop that cannot be translated. */
  readonly loops = new Map<number, LoopEntry | undefined>();
  /** The `edition` of the tiers when those were translated. */
  loopsEdition = 0;
  /** By which the call stack knows its translations, without keeping it alive. */
  markKey: { readonly held: object; readonly weak: WeakRef<object> } | undefined = undefined;
  /** By which a beacon knows it. 0 until then. */
  serial = 0;

  private readonly children: (Routine | undefined)[] = [];
  private readonly traceLines = new Map<number, string>();

  constructor(
    readonly chunk: Chunk,
    readonly namespace: Namespace,
    private readonly builtin: (name: string) => Value,
    private readonly outer?: Routine,
  ) {
    const frame: Slot[] = [];
    for (let register = 0; register < chunk.registerCount; register++) frame.push(null);
    for (const constant of chunk.constants) frame.push(linked(constant));
    this.blankFrame = frame;
    this.variables = chunk.globals.map((name) => {
      const variable = namespace.variable(name);
      if (variable.value === undefined) variable.value = builtin(name);
      return variable;
    });
    this.sites = chunk.members.map((reference) => new MemberSite(reference));
    this.shapes = chunk.records.map((keys) => Shape.of(keys.map(linked)));
    this.hasLoop = chunk.regions.some(({ kind }) => kind === 'loop');
  }

  child(index: number): Routine {
    return (this.children[index] ??= new Routine(this.chunk.children[index], this.namespace, this.builtin, this));
  }

  /** The script that it is part of. */
  get script(): Routine {
    return this.outer?.script ?? this;
  }

  /** The children to follow from the script to get here. */
  get path(): number[] {
    return this.outer ? [...this.outer.path, this.outer.children.indexOf(this)] : [];
  }

  /** The frame for a call. Missing arguments are nil and extra ones are dropped. */
  frameFor(self: Value, args: readonly Value[], cells: readonly Cell[]): Slot[] {
    const { paramCount, variadic } = this.chunk;
    const frame = this.blankFrame.slice();
    const first = firstParam(this.chunk);
    const named = variadic ? paramCount - 1 : paramCount;
    if (first > 0) frame[0] = self;
    for (let index = 0; index < named && index < args.length; index++) frame[first + index] = args[index];
    if (variadic) {
      if (args.length < named) throw tooFewArguments(named, args.length);
      countGrowth();
      frame[first + named] = args.slice(named);
    }
    for (let index = 0; index < cells.length; index++) frame[first + paramCount + index] = cells[index];
    return frame;
  }

  traceLine(position: number): string {
    let line = this.traceLines.get(position);
    if (line === undefined) {
      const { source, name } = this.chunk;
      line = admit(`    ${source.file}:${lineAt(source, originOf(this.chunk, position).traced)} -> ${name}()`);
      this.traceLines.set(position, line);
    }
    return line;
  }
}

export function tooFewArguments(least: number, given: number): Fault {
  return new Fault('ArgumentError', `expected at least ${least} arguments but got ${given}`);
}
