// The keys of a small dictionary, in order. Dictionaries with the same keys share a shape and hold only their values,
// so a record is cheap to make and `d.x` can remember where `x` was. Shapes never change; their tree is only a cache.

export type Key = string | number | boolean;

/** Up to this many keys, a scan finds one sooner than a hash table does. */
export const SCANNED_KEYS = 8;

/** Keys that are data rather than names would grow the tree for ever, so it starts afresh at this size. */
const MAX_SHAPES = 10_000;
const MAX_BRANCHES = 128;
let shapeCount = 0;

/** A copy with no room to spare. `push` and spreading make room for 17, and most records have a few. */
export function appended<T>(items: readonly T[], item: T): T[] {
  switch (items.length) {
    case 0:
      return [item];
    case 1:
      return [items[0], item];
    case 2:
      return [items[0], items[1], item];
    case 3:
      return [items[0], items[1], items[2], item];
    default:
      return items.toSpliced(items.length, 0, item);
  }
}

export class Shape {
  static readonly EMPTY = new Shape([]);

  private extensions: Map<Key, Shape> | undefined = undefined;
  private slots: Map<Key, number> | undefined = undefined;

  /** A shape that is not in the tree is one dictionary's own. */
  constructor(
    readonly keys: readonly Key[],
    private readonly isShared = true,
  ) {}

  /** The keys must be distinct. */
  static of(keys: readonly Key[]): Shape {
    return keys.reduce((shape: Shape, key) => shape.with(key), Shape.EMPTY);
  }

  /** -1 if the key is absent. */
  slotOf(key: Key): number {
    const { keys } = this;
    if (keys.length > SCANNED_KEYS) {
      this.slots ??= new Map(keys.map((known, slot) => [known, slot]));
      return this.slots.get(key) ?? -1;
    }
    for (let slot = 0; slot < keys.length; slot++) if (keys[slot] === key) return slot;
    return -1;
  }

  /** For a key that may be data. A shape that has been followed by so many keys is not worth following any further. */
  withData(key: Key): Shape {
    const { extensions } = this;
    if (this.isShared && (extensions === undefined || extensions.size < MAX_BRANCHES)) return this.with(key);
    const known = extensions?.get(key);
    if (known !== undefined) return known;
    // So that data does not keep names out of the tree for good.
    Shape.count(1 / 16);
    return new Shape(appended(this.keys, key), false);
  }

  private static count(shapes: number): void {
    if ((shapeCount += shapes) < MAX_SHAPES) return;
    Shape.EMPTY.extensions = undefined;
    shapeCount = 0;
  }

  with(key: Key): Shape {
    let extended = this.extensions?.get(key);
    if (extended === undefined) {
      Shape.count(1);
      extended = new Shape(appended(this.keys, key));
      (this.extensions ??= new Map()).set(key, extended);
    }
    return extended;
  }
}
