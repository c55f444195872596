// Where each character of a string starts. The indexes of the strings in use are kept, and that of a slice or of a
// longer string is derived from its parent's. So walking a text, eating it or building it stays linear.

const HIGH_SURROGATE = /[\ud800-\udbff]/;
const KEPT = 8;

/** How many units the character at the offset takes. */
export function unitsAt(text: string, offset: number): 1 | 2 {
  return (text.charCodeAt(offset) & 0xfc00) === 0xd800 ? 2 : 1;
}

export function hasPairs(text: string): boolean {
  return HIGH_SURROGATE.test(text);
}

/**
 * The offset of each character and then of the end. Several indexes may each look at a stretch of one table.
 * It grows at both ends, so its characters are numbered from `start` up to `end`, and either may be negative.
 */
class Table {
  start = 0;
  end = 0;
  private offsets = new Int32Array(1);
  /** Where character 0 is. */
  private origin = 0;

  offsetOf(char: number): number {
    return this.offsets[this.origin + char];
  }

  append(text: string): this {
    this.makeRoom(0, text.length);
    const [{ offsets, origin }, base] = [this, this.offsetOf(this.end)];
    for (let at = 0; at < text.length;) offsets[origin + ++this.end] = base + (at += unitsAt(text, at));
    return this;
  }

  prepend(text: string): this {
    this.makeRoom(text.length, 0);
    const [{ offsets, origin }, base] = [this, this.offsetOf(this.start) - text.length];
    for (let at = text.length; at > 0;) offsets[origin + --this.start] = base + (at -= unitsAt(text, at - 2));
    return this;
  }

  private makeRoom(before: number, after: number): void {
    const { offsets, origin, start, end } = this;
    const [lacksBefore, lacksAfter] = [origin + start < before, origin + end + after >= offsets.length];
    if (!lacksBefore && !lacksAfter) return;
    const shift = lacksBefore ? before + end - start : 0;
    const grown = new Int32Array(shift + offsets.length + (lacksAfter ? after + end - start : 0));
    grown.set(offsets, shift);
    this.origin += shift;
    this.offsets = grown;
  }
}

export class CharIndex {
  /** The index of the least worth is the next to go. */
  worth = 0;

  /** Without a table, every character is one unit. */
  constructor(
    public text: string,
    readonly count: number,
    private readonly table?: Table,
    private readonly first = 0,
  ) {}

  /** The text's length for a character past its end. */
  offsetOf(char: number): number {
    const [{ table, first }, within] = [this, Math.min(char, this.count)];
    return table === undefined ? within : table.offsetOf(first + within) - table.offsetOf(first);
  }

  charAt(offset: number): number {
    if (this.table === undefined) return offset;
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.offsetOf(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** `text` is the characters from `from` up to `to`. */
  sliced(text: string, from: number, to: number): CharIndex {
    return new CharIndex(text, Math.min(to, this.count) - from, this.table, this.first + from);
  }

  /** `text` is this text and then `tail`. `undefined` where its index has to be made anew. */
  extended(text: string, tail: string): CharIndex | undefined {
    const { table, first } = this;
    if (table === undefined) return hasPairs(tail) ? undefined : new CharIndex(text, text.length);
    if (first + this.count !== table.end || !this.fills(table)) return undefined;
    return new CharIndex(text, table.append(tail).end - first, table, first);
  }

  /** The same where `text` is `head` and then this text. */
  preceded(text: string, head: string): CharIndex | undefined {
    const { table, first } = this;
    if (table === undefined) return hasPairs(head) ? undefined : new CharIndex(text, text.length);
    if (first !== table.start || !this.fills(table)) return undefined;
    const { start } = table.prepend(head);
    return new CharIndex(text, first + this.count - start, table, start);
  }

  /** A window that slides along would otherwise grow its table for ever. */
  private fills({ start, end }: Table): boolean {
    return end - start <= 2 * this.count;
  }
}

const kept = Array.from({ length: KEPT }, () => new CharIndex('', 0));
/** The worth of the last index to go. It rises, so that a long text outlasts many short ones, but not for ever. */
let floor = 0;

export function keep(index: CharIndex): CharIndex {
  let least = 0;
  for (let slot = 1; slot < KEPT; slot++) if (kept[slot].worth < kept[least].worth) least = slot;
  floor = kept[least].worth;
  index.worth = floor + index.text.length;
  return (kept[least] = index);
}

export function keptIndexOf(text: string): CharIndex | undefined {
  for (let slot = 0; slot < KEPT; slot++) {
    const index = kept[slot];
    if (index.text !== text) continue;
    // An equal string at another address was compared in full. From now on the addresses match.
    index.text = text;
    index.worth = floor + text.length;
    return index;
  }
  return undefined;
}

function build(text: string): CharIndex {
  const table = hasPairs(text) ? new Table().append(text) : undefined;
  return new CharIndex(text, table?.end ?? text.length, table);
}

export function indexOf(text: string): CharIndex {
  return keptIndexOf(text) ?? keep(build(text));
}
