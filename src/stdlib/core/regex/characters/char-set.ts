// A set of characters. Unicode's properties are left to JavaScript's own tables, by way of a RegExp.

export type CodeRange = readonly [first: number, last: number];

/** The inside of a JavaScript class, such as `\p{L}_`, or all that is outside it. */
export interface Property {
  readonly inside: string;
  readonly negated: boolean;
}

export const LAST_CODE = 0x10ffff;
const TABLE_SIZE = 256;

/** A character of each general category, from beyond Latin-1. */
const CATEGORY_SAMPLES = [
  0x100, 0x101, 0x1c5, 0x2b0, 0x4e00, 0x300, 0x903, 0x488, 0x660, 0x2160, 0x2070, 0x203f, 0x2010, 0x2045, 0x2046,
  0x2018, 0x2019, 0x2020, 0x2200, 0x20ac, 0x2c2, 0x2600, 0x2000, 0x2028, 0x2029, 0x200b, 0xe000, 0xdc80, 0x378,
];
const FINER_THAN_A_CATEGORY = /\\p\{[^}]{3}/;

/** In rising order, with none that touch. */
function merged(ranges: readonly CodeRange[]): readonly CodeRange[] {
  if (ranges.length < 2) return ranges;
  const result: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = result.at(-1);
    if (previous !== undefined && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

function complement(ranges: readonly CodeRange[]): CodeRange[] {
  const starts = [0, ...ranges.map(([, last]) => last + 1)];
  const gaps = starts.map((start, index): CodeRange => [start, (ranges.at(index)?.[0] ?? LAST_CODE + 1) - 1]);
  return gaps.filter(([first, last]) => first <= last);
}

function spell(code: number): string {
  const isAlphanumeric = (code >= 0x30 && code <= 0x39) || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);
  return isAlphanumeric ? String.fromCharCode(code) : `\\u{${code.toString(16)}}`;
}

export const spellRanges = (ranges: readonly CodeRange[]): string =>
  ranges.map(([first, last]) => (first === last ? spell(first) : `${spell(first)}-${spell(last)}`)).join('');

export class CharSet {
  static readonly ANY = new CharSet([[0, LAST_CODE]]);
  static readonly NONE = new CharSet([]);

  readonly ranges: readonly CodeRange[];
  private spelling: string | undefined = undefined;
  private expression: RegExp | undefined = undefined;
  private lookup: Uint8Array | undefined = undefined;

  /** `isNegated` is only for a set with properties. */
  constructor(
    ranges: readonly CodeRange[],
    private readonly properties: readonly Property[] = [],
    private readonly isNegated = false,
  ) {
    this.ranges = merged(ranges);
  }

  static of(code: number): CharSet {
    return new CharSet([[code, code]]);
  }

  static having(inside: string, negated = false): CharSet {
    return new CharSet([], [{ inside, negated }]);
  }

  /** Exact, unless one is the negation of a class with a negated property. Then it is every character. */
  static union(sets: readonly CharSet[]): CharSet {
    if (sets.length === 1) return sets[0];
    if (sets.some((set) => set.isNegated)) return CharSet.ANY;
    const [ranges, properties]: [CodeRange[], Property[]] = [[], []];
    for (const set of sets) {
      for (const range of set.ranges) ranges.push(range);
      for (const property of set.properties) if (!properties.includes(property)) properties.push(property);
    }
    return new CharSet(ranges, properties);
  }

  get negation(): CharSet {
    const { ranges, properties } = this;
    if (properties.length === 0) return new CharSet(complement(ranges));
    if (!properties.some(({ negated }) => negated)) return CharSet.having(this.included, true);
    const isOneProperty = ranges.length === 0 && properties.length === 1 && !this.isNegated;
    return isOneProperty ? CharSet.having(properties[0].inside) : new CharSet(ranges, properties, !this.isNegated);
  }

  /** Its only character, if it has just one. */
  get single(): number | undefined {
    const { ranges } = this;
    const isOne = this.properties.length === 0 && ranges.length === 1 && ranges[0][0] === ranges[0][1];
    return isOne ? ranges[0][0] : undefined;
  }

  /** Whether it can tell its members without a RegExp. */
  get isRanges(): boolean {
    return this.properties.length === 0;
  }

  /** Whether it is one character, perhaps in both cases. */
  get isLiteral(): boolean {
    const isSingle = ([first, last]: CodeRange): boolean => first === last;
    const letters = new Set(this.ranges.map(([first]) => String.fromCodePoint(first).toLowerCase()));
    return this.properties.length === 0 && this.ranges.every(isSingle) && letters.size === 1;
  }

  /** Matches one character, in one way, in a RegExp with the `u` flag. */
  get source(): string {
    return (this.spelling ??= this.spell());
  }

  /** 1 for each character of Latin-1 that it has. */
  get table(): Uint8Array {
    return (this.lookup ??= this.tabulate());
  }

  has(code: number): boolean {
    return code < TABLE_SIZE ? this.table[code] === 1 : this.search(code);
  }

  /** Exact between ranges and between general categories. Otherwise it leans to yes. */
  overlaps(other: CharSet): boolean {
    const [mine, theirs] = [this.table, other.table];
    for (let code = 0; code < TABLE_SIZE; code++) if (mine[code] & theirs[code]) return true;
    if (this.isLatin1 || other.isLatin1) return false;
    if (this.isFine || other.isFine) return true;
    const bounds = [...this.ranges, ...other.ranges].flatMap(([first, last]) => [first, first + 1, last]);
    const probes = [...CATEGORY_SAMPLES, ...bounds.filter((code) => code <= LAST_CODE)];
    return probes.some((code) => this.has(code) && other.has(code));
  }

  /** False only where it is certain. */
  mayOverlap(other: CharSet): boolean {
    const areRanges = this.properties.length + other.properties.length === 0;
    return !(areRanges || this.isLatin1 || other.isLatin1) || this.overlaps(other);
  }

  private get isLatin1(): boolean {
    return this.properties.length === 0 && (this.ranges.at(-1)?.[1] ?? 0) < TABLE_SIZE;
  }

  private get isFine(): boolean {
    return this.properties.some(({ inside }) => FINER_THAN_A_CATEGORY.test(inside));
  }

  private get included(): string {
    return spellRanges(this.ranges) + this.properties.map(({ inside, negated }) => (negated ? '' : inside)).join('');
  }

  private spell(): string {
    const { single } = this;
    // V8 searches far faster for plain characters than for classes of one.
    if (single !== undefined) return spell(single);
    const { included } = this;
    const classes = this.properties.filter(({ negated }) => negated).map(({ inside }) => `[^${inside}]`);
    if (included !== '' || classes.length === 0) classes.push(`[${included}]`);
    if (classes.length === 1 && !this.isNegated) return classes[0];
    return `(?:(?${this.isNegated ? '!' : '='}${classes.join('|')})[^])`;
  }

  private tabulate(): Uint8Array {
    const table = new Uint8Array(TABLE_SIZE);
    if (this.properties.length > 0) return table.map((_, code) => Number(this.search(code)));
    for (const [first, last] of this.ranges) table.fill(1, first, last + 1);
    return table;
  }

  /** As `has`, without making the table. */
  search(code: number): boolean {
    if (this.properties.length > 0)
      return (this.expression ??= new RegExp(this.source, 'u')).test(String.fromCodePoint(code));
    const { ranges } = this;
    let [low, high] = [0, ranges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ranges[middle][1] < code) low = middle + 1;
      else high = middle;
    }
    return low < ranges.length && ranges[low][0] <= code;
  }
}
