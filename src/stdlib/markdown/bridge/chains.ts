// The rules of a ruler, as markdown-it asks for them. Each run of built-in ones becomes one rule. Most of those match at
// only a few characters, so a run that is tried at a place in the text calls only those that could match there.

export type Rule<Args extends unknown[]> = (...args: Args) => unknown;

export interface BuiltIn<Args extends unknown[]> {
  readonly rule: Rule<Args>;
  /** The ASCII characters with which its markup can start, or `undefined` for any. */
  readonly openers: string | undefined;
}

const BEYOND_ASCII = 0x80;

/** Built-in rules that follow one another. One that does not match leaves the state alone, so it may be left out. */
export class Run<Args extends unknown[]> {
  readonly all: Rule<Args>[] = [];
  private readonly openers: (string | undefined)[] = [];
  private readonly byCode = new Array<Rule<Args>[] | undefined>(BEYOND_ASCII + 1).fill(undefined);

  add({ rule, openers }: BuiltIn<Args>): void {
    this.all.push(rule);
    this.openers.push(openers);
  }

  /** Those that could match at the character with that code. */
  at(given: number): Rule<Args>[] {
    const code = given >= 0 && given < BEYOND_ASCII ? given : BEYOND_ASCII;
    return this.byCode[code] ?? this.choose(code);
  }

  /** Those that could match at any of those characters, in their order. */
  among(codes: readonly number[]): Rule<Args>[] {
    if (codes.length <= 1) return this.at(codes.at(0) ?? BEYOND_ASCII);
    return this.all.filter((rule) => codes.some((code) => this.at(code).includes(rule)));
  }

  private choose(code: number): Rule<Args>[] {
    const char = String.fromCharCode(code);
    return (this.byCode[code] = this.all.filter((_, index) => this.openers[index]?.includes(char) ?? true));
  }
}

export interface Link<Args extends unknown[]> extends BuiltIn<Args> {
  readonly isBuiltIn: boolean;
  /** The chains that it is in, besides `''`. */
  readonly alt: readonly string[];
}

/** What markdown-it takes for a ruler. */
export class Chains<Args extends unknown[]> {
  private readonly byName = new Map<string, Rule<Args>[]>();

  constructor(
    private readonly links: readonly Link<Args>[],
    private readonly join: (run: Run<Args>) => Rule<Args>,
  ) {}

  getRules(name: string): Rule<Args>[] {
    return this.byName.get(name) ?? this.build(name);
  }

  private build(name: string): Rule<Args>[] {
    const chain: Rule<Args>[] = [];
    let run: Run<Args> | undefined;
    for (const link of this.links.filter(({ alt }) => name === '' || alt.includes(name))) {
      if (link.isBuiltIn) {
        if (run === undefined) chain.push(this.join((run = new Run())));
        run.add(link);
      } else {
        run = undefined;
        chain.push(link.rule);
      }
    }
    this.byName.set(name, chain);
    return chain;
  }
}
