// Assembles one chunk: its code, its tables, its regions and its stack of registers.

import type { Span } from '../lexer/source';
import type { Chunk, Constant, MemberReference, Region, Residence } from './bytecode';
import { OPERANDS, type Op } from './instructions';

/** A register, or the complement of a constant's index until `finish` knows how many registers come before it. */
export type Slot = number;

export type Signature = Pick<Chunk, 'kind' | 'name' | 'source' | 'paramCount' | 'variadic' | 'cellNames'>;

/** Numbers the distinct things that it is given. */
class Table<T> {
  private readonly indexes = new Map<T, number>();

  indexOf(item: T): number {
    let index = this.indexes.get(item);
    if (index === undefined) this.indexes.set(item, (index = this.indexes.size));
    return index;
  }

  get items(): T[] {
    return [...this.indexes.keys()];
  }
}

export class Emitter {
  readonly members: MemberReference[] = [];
  readonly children: Chunk[] = [];
  readonly records: Exclude<Constant, null>[][] = [];
  readonly switches: Map<Constant, number>[] = [];
  readonly localNames = new Set<string>();
  residences: Residence[] | undefined = undefined;
  /** Registers below this are in use. Lowering it frees those above. */
  top = 0;

  private registerCount = 0;
  private readonly code: number[] = [];
  private readonly origins: number[] = [];
  private readonly regions: Region[] = [];
  private readonly constants = new Table<Constant | undefined>();
  private readonly globals = new Table<string>();
  private readonly constantUses: number[] = [];
  private readonly jumps: { readonly at: number; readonly region: Region }[] = [];

  constructor(readonly signature: Signature) {}

  get position(): number {
    return this.code.length;
  }

  allocate(count = 1): Slot {
    this.top += count;
    this.registerCount = Math.max(this.registerCount, this.top);
    return this.top - count;
  }

  constant(value: Constant | undefined): Slot {
    return ~this.constants.indexOf(value);
  }

  global(name: string): number {
    return this.globals.indexOf(name);
  }

  /** Errors of the instructions that follow point at `span`, and are traced to the line where `whole` ends. */
  from(span: Span, whole: Span = span): this {
    this.origins.push(this.code.length, span.start, span.end, Math.max(whole.start, whole.end - 1));
    return this;
  }

  emit(op: Op, operands: readonly number[], values?: readonly Slot[]): void {
    if (operands.length + (values ? 1 : 0) !== OPERANDS[op].length) throw new Error(`wrong operands for opcode ${op}`);
    this.code.push(op);
    for (const operand of operands) this.push(operand);
    if (values === undefined) return;
    this.code.push(values.length);
    for (const value of values) this.push(value);
  }

  /** Emits a jump to the end of a block or to the start of a loop. */
  jump(op: Op, region: Region, ...operands: number[]): void {
    this.jumps.push({ at: this.code.length + 1, region });
    this.emit(op, [0, ...operands]);
  }

  open(kind: Region['kind'], register?: Slot): Region {
    const region = { kind, start: this.code.length, end: this.code.length, register };
    this.regions.push(region);
    return region;
  }

  close(region: Region): void {
    region.end = this.code.length;
  }

  within(kind: 'block' | 'loop', emitBody: (region: Region) => void): void {
    const region = this.open(kind);
    emitBody(region);
    this.close(region);
  }

  finish(): Chunk {
    const code = new Int32Array(this.code);
    for (const at of this.constantUses) code[at] = this.registerCount + ~code[at];
    for (const { at, region } of this.jumps) code[at] = region.kind === 'loop' ? region.start : region.end;
    return {
      registerCount: this.registerCount,
      code,
      regions: this.regions,
      constants: this.constants.items,
      globals: this.globals.items,
      members: this.members,
      children: this.children,
      records: this.records,
      switches: this.switches,
      origins: new Int32Array(this.origins),
      localNames: [...this.localNames],
      residences: this.residences,
      // An object that starts with a spread is slow to add to.
      ...this.signature,
    };
  }

  private push(operand: number): void {
    if (operand < 0) this.constantUses.push(this.code.length);
    this.code.push(operand);
  }
}
