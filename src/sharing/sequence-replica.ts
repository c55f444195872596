// The replica of a list or a bytes object.
//
// Between two synchronisations, the items from `kept` on are new, so appending and using the end as a stack need no
// record. Below that, a bit marks each item that has been set. An insertion or a removal there moves the items after it,
// so it turns the marks into steps, and is a step itself.

import type { Key } from '../vm/values/shape';
import type { Value } from '../vm/values/value';
import type { Item, Reader, Writer } from './codec';
import type { Sequence } from './kind';
import { Replica, type Origin } from './replica';

export interface Sized {
  readonly length: number;
}

enum Edit {
  /** What `Sequence.writeTail` writes. */
  Append,
  /** An index, a count, and that many items. */
  Set,
  /** An index and an item. */
  Insert,
  /** An index and a count. */
  Remove,
}

interface Step {
  readonly edit: Edit;
  index: number;
  count: number;
  /** What was at the index. */
  old: Item;
  readonly item: Item;
}

/** Beyond one step for each item, and this many, it is cheaper to send all the items again. */
const SPARE_STEPS = 64;

class Changes implements Origin {
  steps: Step[] = [];
  /** The marked items, and their old values. */
  indexes: number[] = [];
  olds: Item[] = [];
  kept: number;
  /** The length before the latest change of length, if that one moves items. */
  lengthBeforeStep = -1;

  constructor(
    /** The length that the store has. */
    public stored: number,
    readonly position: number,
    readonly routine: Origin['routine'],
  ) {
    this.kept = stored;
  }

  sendAllAgain(): void {
    this.steps = [{ edit: Edit.Remove, index: 0, count: this.stored, old: undefined, item: undefined }];
    this.indexes = [];
    this.olds = [];
    this.kept = 0;
  }
}

const NO_MARKS = new Int32Array(0);

export class SequenceReplica<T extends Sized> extends Replica<T> {
  private changes: Changes | undefined = undefined;
  /** A bit for each item. They are all clear when there are no changes. */
  private marks = NO_MARKS;

  private get sequence(): Sequence<T> {
    return this.kind.sequence as Sequence<T>;
  }

  override get hasChanges(): boolean {
    return this.changes !== undefined;
  }

  override willSet(key: Key): void {
    const index = key as number;
    if (!this.isMarked(index)) this.wasSet(index, this.sequence.get(this.object, index));
  }

  /** For a write that has been made already. */
  wasSet(index: number, old: Item): void {
    const changes = this.changes ?? this.begin();
    if (changes === undefined || index >= changes.kept || this.isMarked(index)) return;
    if (index >>> 5 >= this.marks.length) this.growMarks(changes.kept);
    this.marks[index >>> 5] |= 1 << (index & 31);
    // No call, so that no interrupt comes between the mark and these.
    changes.indexes[changes.indexes.length] = index;
    changes.olds[changes.olds.length] = old;
  }

  override willInsert(index: number, item: Value): void {
    const changes = this.changesForStepAt(index);
    if (changes !== undefined) this.addStep(changes, { edit: Edit.Insert, index, count: 1, old: undefined, item }, 1);
  }

  override willRemove(key: Key, total: number): void {
    const index = key as number;
    const changes = total === 0 ? undefined : this.changesForStepAt(index);
    if (changes === undefined) return;
    const count = Math.min(total, changes.kept - index);
    const old = this.sequence.get(this.object, index);
    const last = changes.indexes.length === 0 ? changes.steps.at(-1) : undefined;
    if (last?.edit !== Edit.Remove || (last.index !== index && last.index !== index + count))
      return this.addStep(changes, { edit: Edit.Remove, index, count, old, item: undefined }, -count);
    if (last.index !== index) [last.index, last.old] = [index, old];
    last.count += count;
    changes.kept -= count;
  }

  /** Whether items have moved since it was last published. */
  get isReshaped(): boolean {
    return this.changes !== undefined && this.changes.steps.length > 0;
  }

  private isMarked(index: number): boolean {
    const { marks } = this;
    return index >>> 5 < marks.length && (marks[index >>> 5] & (1 << (index & 31))) !== 0;
  }

  private growMarks(length: number): void {
    const marks = new Int32Array(Math.max((length >>> 5) + 1, 2 * this.marks.length));
    if (this.marks.length > 0) marks.set(this.marks);
    this.marks = marks;
  }

  private begin(): Changes | undefined {
    if (this.keeper.isApplying) return undefined;
    this.keeper.noteChanged(this);
    const { positions, routines, depth } = this.keeper.vm.stack;
    return (this.changes = new Changes(this.object.length, positions[depth], routines[depth]));
  }

  /** `undefined` if a change of length at the index needs no step. */
  private changesForStepAt(index: number): Changes | undefined {
    const changes = this.changes ?? this.begin();
    if (changes === undefined) return undefined;
    const isStep = index < changes.kept && !this.keeper.isApplying;
    changes.lengthBeforeStep = isStep ? this.object.length : -1;
    return isStep ? changes : undefined;
  }

  private addStep(changes: Changes, step: Step, growth: number): void {
    this.turnMarksIntoSteps(changes);
    changes.kept += growth;
    if (changes.steps.push(step) > this.object.length + SPARE_STEPS) changes.sendAllAgain();
  }

  private turnMarksIntoSteps(changes: Changes): void {
    const { indexes, olds, steps } = changes;
    if (indexes.length === 0) return;
    indexes.forEach((index, at) => {
      steps.push({ edit: Edit.Set, index, count: 1, old: olds[at], item: this.sequence.get(this.object, index) });
    });
    this.clearMarks(changes);
    [changes.indexes, changes.olds] = [[], []];
  }

  private clearMarks({ indexes }: Changes): void {
    const { marks } = this;
    for (let at = 0; at < indexes.length; at++) marks[indexes[at] >>> 5] = 0;
  }

  override writeContents(writer: Writer): void {
    this.sequence.writeTail(this.object, 0, writer);
  }

  override readContents(reader: Reader): void {
    this.sequence.readTail(this.object, 0, reader);
    this.readEdits(reader);
  }

  override matches(reader: Reader): boolean {
    const { sequence, object } = this;
    const stored = this.kind.create([], this.keeper);
    sequence.readTail(stored, 0, reader);
    applyEdits(sequence, stored, reader);
    let same = 0;
    while (same < object.length && Object.is(sequence.get(stored, same), sequence.get(object, same))) same++;
    return same === object.length && same === stored.length;
  }

  override writeChanges(writer: Writer): void {
    const { sequence, object } = this;
    if (this.changes === undefined) return;
    const { steps, indexes, olds, kept } = this.changes;
    for (const { edit, index, count, item } of steps) {
      writer.item(edit);
      writer.item(index);
      if (edit !== Edit.Insert) writer.item(count);
      if (edit !== Edit.Remove) writer.item(item);
    }
    for (let at = 0, count; at < indexes.length; at += count) {
      const first = indexes[at];
      count = 1;
      if (Object.is(sequence.get(object, first), olds[at])) continue;
      while (at + count < indexes.length && indexes[at + count] === first + count) count++;
      writer.item(Edit.Set);
      writer.item(first);
      writer.item(count);
      for (let index = first; index < first + count; index++) writer.item(sequence.get(object, index));
    }
    if (kept === object.length) return;
    writer.item(Edit.Append);
    sequence.writeTail(object, kept, writer);
  }

  override settle(): void {
    if (this.changes !== undefined) this.clearMarks(this.changes);
    this.changes = undefined;
  }

  override recover(): void {
    const { changes } = this;
    if (changes?.lengthBeforeStep === this.object.length) changes.sendAllAgain();
    // A mark only saves noting a write twice, and may have lost its note.
    if (changes?.indexes.length === 0) this.marks = NO_MARKS;
  }

  override readEdits(reader: Reader): void {
    applyEdits(this.sequence, this.object, reader);
  }

  /** What each side appended goes at the end, theirs first. */
  override rebase(catchUp: (isStale: boolean) => void): void {
    const { sequence, object } = this;
    const changes = this.changes as Changes;
    changes.lengthBeforeStep = -1;
    const tail: Item[] = [];
    for (let index = changes.kept; index < object.length; index++) tail.push(sequence.get(object, index));
    if (tail.length > 0) sequence.remove(object, changes.kept, tail.length);
    if (this.isReshaped) this.rebaseSteps(changes, catchUp);
    else this.rebaseMarks(changes, catchUp);
    changes.kept = object.length;
    for (const item of tail) sequence.insert(object, object.length, item);
  }

  /** Threads that each fill their own part of one list come here at every synchronisation. */
  private rebaseMarks(changes: Changes, catchUp: (isStale: boolean) => void): void {
    const { sequence, object } = this;
    const { indexes, olds } = changes;
    const written = olds.slice();
    for (let at = 0; at < indexes.length; at++) {
      written[at] = sequence.get(object, indexes[at]);
      sequence.set(object, indexes[at], olds[at]);
    }
    catchUp(false);
    changes.stored = object.length;
    this.clearMarks(changes);
    let count = 0;
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at];
      const theirs = index < object.length ? sequence.get(object, index) : undefined;
      if (!this.setAgain(changes, index, olds[at], written[at])) continue;
      indexes[count] = index;
      olds[count++] = theirs;
    }
    indexes.length = olds.length = count;
  }

  private rebaseSteps(changes: Changes, catchUp: (isStale: boolean) => void): void {
    const { sequence, object } = this;
    this.turnMarksIntoSteps(changes);
    catchUp(true);
    changes.stored = object.length;
    changes.steps = changes.steps.filter((step) => {
      const { edit, index, old, item } = step;
      if (edit === Edit.Set) return this.setAgain(changes, index, old, item);
      if (edit === Edit.Insert) {
        sequence.insert(object, (step.index = Math.min(index, object.length)), item);
        return true;
      }
      const isThere = index + step.count <= object.length && Object.is(sequence.get(object, index), old);
      if (!isThere) this.keeper.noteClash(this, undefined, false, changes);
      step.count = Math.min(step.count, object.length - index);
      if (step.count > 0) sequence.remove(object, index, step.count);
      return step.count > 0;
    });
  }

  /** False if it is no write, or its place has gone. */
  private setAgain(origin: Origin, index: number, old: Item, ours: Item): boolean {
    const { sequence, object } = this;
    if (Object.is(ours, old)) return false;
    if (index >= object.length) {
      this.keeper.noteClash(this, undefined, false, origin);
      return false;
    }
    const theirs = sequence.get(object, index);
    if (!Object.is(theirs, old)) this.keeper.noteClash(this, index, Object.is(ours, theirs), origin);
    sequence.set(object, index, ours);
    return true;
  }
}

function applyEdits<T extends Sized>(sequence: Sequence<T>, object: T, reader: Reader): void {
  while (!reader.isDone) {
    const edit: Edit = reader.integer();
    if (edit === Edit.Append) {
      sequence.readTail(object, object.length, reader);
      continue;
    }
    const first = reader.item() as number;
    if (edit === Edit.Insert) {
      sequence.insert(object, first, reader.item());
      continue;
    }
    const count = reader.item() as number;
    if (edit === Edit.Remove) sequence.remove(object, first, count);
    else for (let index = first; index < first + count; index++) sequence.set(object, index, reader.item());
  }
}
