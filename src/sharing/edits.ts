// The difference between two states of an object's contents, as a few splices.

import type { Reader, Writer } from './codec';
import type { Contents, Item } from './kind';

/** Replaces `removed` items at `at` with those from `at` to `end` of the new contents. Edits apply in order. */
interface Edit {
  readonly at: number;
  readonly removed: number;
  readonly end: number;
}

/** An edit costs about as much as this many items, so runs that are closer are joined. */
const EDIT_COST = 8;

export function haveSameItems(a: Contents, b: Contents): boolean {
  if (a.length !== b.length) return false;
  if (!Array.isArray(a) && !Array.isArray(b)) return Buffer.compare(a, b) === 0;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

/** Compares position by position, once `dropped` items have gone from the front. */
function aligned(before: Contents, after: Contents, dropped: number): Edit[] {
  const edits: Edit[] = dropped > 0 ? [{ at: 0, removed: dropped, end: 0 }] : [];
  const kept = before.length - dropped;
  const common = Math.min(kept, after.length);
  for (let at = 0; at < common; at++) {
    if (Object.is(before[at + dropped], after[at])) continue;
    let end = at + 1;
    for (let next = end; next < common && next < end + EDIT_COST; next++) {
      if (!Object.is(before[next + dropped], after[next])) end = next + 1;
    }
    edits.push({ at, removed: end - at, end });
    at = end;
  }
  if (kept !== after.length) edits.push({ at: common, removed: kept - common, end: after.length });
  return edits;
}

/** One splice, between what the two have in common at each end. */
function trimmed(before: Contents, after: Contents): Edit[] {
  const common = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < common && Object.is(before[head], after[head])) head++;
  while (head + tail < common && Object.is(before[before.length - 1 - tail], after[after.length - 1 - tail])) tail++;
  return [{ at: head, removed: before.length - tail - head, end: after.length - tail }];
}

function costOf(edits: readonly Edit[]): number {
  return edits.reduce((cost, { at, end }) => cost + EDIT_COST + end - at, 0);
}

/** Small for the usual changes: assignments, appends, one insertion or removal, and a queue's shifts and appends. */
function difference(before: Contents, after: Contents): Edit[] {
  const inPlace = aligned(before, after, 0);
  if (costOf(inPlace) <= 4 * EDIT_COST) return inPlace;
  const dropped = Array.isArray(before) ? before.indexOf(after[0]) : 0;
  const others = [trimmed(before, after), ...(dropped > 0 ? [aligned(before, after, dropped)] : [])];
  return others.reduce((best, edits) => (costOf(edits) < costOf(best) ? edits : best), inPlace);
}

/** Without `before`, writes the whole contents. */
export function writeEdits(writer: Writer, after: Contents, before?: Contents): Writer {
  for (const { at, removed, end } of before ? difference(before, after) : [{ at: 0, removed: 0, end: after.length }]) {
    writer.item(at).item(removed);
    if (!Array.isArray(after)) {
      writer.raw(after.subarray(at, end));
      continue;
    }
    writer.item(end - at);
    for (let index = at; index < end; index++) writer.item(after[index]);
  }
  return writer;
}

function spliceItems(items: Item[], at: number, removed: number, inserted: Item[]): Item[] {
  if (items.length === 0) return inserted;
  if (removed !== inserted.length && at + removed < items.length)
    return items.slice(0, at).concat(inserted, items.slice(at + removed));
  if (removed !== inserted.length) items.length = at;
  for (let index = 0; index < inserted.length; index++) items[at + index] = inserted[index];
  return items;
}

function spliceBytes(bytes: Uint8Array, at: number, removed: number, inserted: Uint8Array): Uint8Array {
  const spliced = removed === inserted.length ? bytes : new Uint8Array(bytes.length - removed + inserted.length);
  if (spliced !== bytes) {
    spliced.set(bytes.subarray(0, at));
    spliced.set(bytes.subarray(at + removed), at + inserted.length);
  }
  spliced.set(inserted, at);
  return spliced;
}

/** May change `contents` itself. */
export function readEdits(reader: Reader, contents: Contents = []): Contents {
  let edited = contents;
  while (!reader.isDone) {
    const at = reader.item() as number;
    const removed = reader.item() as number;
    const inserted = reader.item() as number | Uint8Array;
    if (typeof inserted === 'number') edited = spliceItems(edited as Item[], at, removed, reader.items(inserted));
    else edited = spliceBytes(Array.isArray(edited) ? new Uint8Array(0) : edited, at, removed, inserted);
  }
  return edited;
}
