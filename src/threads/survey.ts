// What it would cost to give the fibers workers: how much they reach, which must be copied, and how much of what they
// have in common they write, which must cross again and again. The survey is the watcher of those objects for a while.

import { needsOf } from '../sharing/needs';
import { Words } from '../sharing/words';
import { isCursor } from '../vm/iteration';
import { Routine } from '../vm/routine';
import type { Continuation } from '../vm/suspension';
import { Bytes } from '../vm/values/bytes';
import { BladeClass, FieldHolder, Instance } from '../vm/values/class';
import { Dict } from '../vm/values/dict';
import { BladeMethod, BoundMethod, Cell, Closure } from '../vm/values/function';
import { Module, Variable } from '../vm/values/module';
import type { Watchable, Watcher } from '../vm/values/watcher';
import type { Vm } from '../vm/vm';

/** In milliseconds, for all the threads together. Measured with four of them. */
const COPYING = { object: 0.005, item: 0.000_1, byte: 0.000_002 };
const WRITING = { object: 0.002, item: 0.000_1 };

/** The owner of what more than one fiber reaches, or the main script may. */
const COMMON = -1;

class Tally implements Watcher {
  writes = 0;

  constructor(
    readonly object: Watchable,
    public owner: number,
    readonly size: number,
  ) {}

  willSet(): void {
    this.writes++;
  }

  willRemove(): void {
    this.writes++;
  }

  willInsert(): void {
    this.writes++;
  }

  willBeLent(): void {}
}

function rootsOf({ frames, callback }: Continuation): unknown[] {
  const own = frames.flatMap(({ routine, registers }) => [routine, ...registers]);
  return callback === undefined ? own : [...own, ...callback.progress, ...rootsOf(callback.continuation)];
}

function partsOf(vm: Vm, object: object): readonly unknown[] {
  if (Array.isArray(object)) return object;
  if (object instanceof Dict) return object.isRecord ? object.slots : object.values();
  if (object instanceof FieldHolder) {
    const code = object instanceof BladeClass ? [...object.methods.values(), ...object.staticMethods.values()] : [];
    const fields = object.fieldNames.map((name) => object[`$${name}`]);
    return [...fields, ...(object instanceof Instance ? [object.class] : code)];
  }
  if (object instanceof Cell || object instanceof Variable) return [object.value];
  if (object instanceof Closure || object instanceof BladeMethod) return [object.routine, ...object.cells];
  if (object instanceof BoundMethod) return [object.receiver, object.method];
  if (object instanceof Routine) return needsOf(vm, object);
  if (object instanceof Module) return object.namespace.spec ? [] : [...object.namespace.variables.values()];
  if (object instanceof Words) return object.backlog ?? [];
  return isCursor(object) ? [object.subject] : [];
}

export class Survey {
  /** In milliseconds. It is cut short once that is above the limit. */
  copyingCost = 0;
  private readonly tallies: Tally[] = [];

  constructor(vm: Vm, fibers: readonly Continuation[], limit: number) {
    const pending = fibers.map((continuation, owner): [readonly unknown[], number] => [rootsOf(continuation), owner]);
    for (let next; this.copyingCost <= limit && (next = pending.pop());) {
      const [parts, owner] = next;
      for (let index = 0; index < parts.length && this.copyingCost <= limit; index++) {
        const part = parts[index];
        if (typeof part === 'object' && part !== null) this.visit(vm, part, owner, pending);
      }
    }
  }

  /** In milliseconds: what the writes since the survey began would have cost, had they crossed in that many batches. */
  writingCost(batches: number): number {
    return this.sumOverCommon(
      ({ writes, size }) =>
        Math.min(writes, batches) * WRITING.object + Math.min(writes, batches * size) * WRITING.item,
    );
  }

  /** What one batch would cost if everything were written. */
  get worstWritingCost(): number {
    return this.sumOverCommon(({ object, size }) =>
      object instanceof Routine || object instanceof Closure || object instanceof BladeMethod
        ? 0
        : WRITING.object + size * WRITING.item,
    );
  }

  end(): void {
    for (const { object } of this.tallies) object.watcher = undefined;
  }

  private sumOverCommon(costOf: (tally: Tally) => number): number {
    return this.tallies.reduce((sum, tally) => (tally.owner === COMMON ? sum + costOf(tally) : sum), 0);
  }

  private visit(vm: Vm, object: Watchable, reacher: number, pending: [readonly unknown[], number][]): void {
    const owner = object instanceof Variable ? COMMON : reacher;
    const { watcher: known } = object;
    if (known !== undefined && (!(known instanceof Tally) || known.owner === COMMON || known.owner === owner)) return;
    const parts = partsOf(vm, object);
    pending.push([parts, known === undefined ? owner : COMMON]);
    if (known !== undefined) return void (known.owner = COMMON);
    const bytes = object instanceof Bytes ? object.length : 0;
    this.tallies.push((object.watcher = new Tally(object, owner, parts.length + bytes)));
    this.copyingCost += COPYING.object + parts.length * COPYING.item + bytes * COPYING.byte;
  }
}
