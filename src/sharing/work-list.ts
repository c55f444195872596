// A queue that is filled and drained at every synchronisation. An array would give up its memory each time.

const KEPT_CAPACITY = 1024;

export class WorkList<T> {
  private items: (T | undefined)[] = [];
  private head = 0;
  private tail = 0;

  get isEmpty(): boolean {
    return this.head === this.tail;
  }

  add(item: T): void {
    this.items[this.tail++] = item;
  }

  /** It is not empty. The item stays until `drop`, so that work which fails can be tried again. */
  get first(): T {
    return this.items[this.head] as T;
  }

  drop(): void {
    this.items[this.head++] = undefined;
    if (this.head < this.tail) return;
    if (this.tail > KEPT_CAPACITY) this.items = [];
    this.head = this.tail = 0;
  }

  toArray(): T[] {
    return this.items.slice(this.head, this.tail) as T[];
  }

  clear(): void {
    this.items = [];
    this.head = this.tail = 0;
  }
}
