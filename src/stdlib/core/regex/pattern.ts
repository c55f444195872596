// A compiled regular expression.

import { countStep, currentOverseer } from '../../../vm/limits';
import { Dict } from '../../../vm/values/dict';
import { Shape, type Key } from '../../../vm/values/shape';
import { unitsAt } from '../../../vm/values/char-index';
import type { Value } from '../../../vm/values/value';
import { highestPower, mayExplode } from './ambiguity';
import { Backtracker } from './backtracker';
import { parsePattern } from './syntax/parser';
import { translate } from './translate';
import { mayPreferEmpty, type Match, type Tree } from './tree';

/** About a second's worth of steps. */
const LONG_SEARCH = 1e9;
/** As many as may pass without a look at the clock. */
const UNWATCHED_SEARCH = 2e7;

/** V8 runs a pattern if it can express it and is sure to finish. Otherwise our own backtracker does. */
export class Pattern {
  readonly groupCount: number;
  /** In alphabetical order, as results list them. */
  readonly names: readonly string[];
  private readonly tree: Tree;
  private expression: RegExp | undefined = undefined;
  private ownMatcher: Backtracker | undefined = undefined;
  private mayPreferEmpty: boolean | undefined = undefined;
  private power: number | undefined = undefined;
  private readonly shapes: (Shape | undefined)[] = [];

  constructor(
    source: string,
    readonly modifiers: string,
  ) {
    const tree = (this.tree = parsePattern(source, modifiers));
    this.groupCount = tree.groups.length - 1;
    this.names = [...tree.names.keys()].sort();
    const translation = translate(tree);
    if (translation !== undefined && !mayExplode(tree.root)) this.expression = compiled(translation, tree);
  }

  private get backtracker(): Backtracker {
    return (this.ownMatcher ??= new Backtracker(this.tree));
  }

  search(text: string, offset: number): Match | null {
    const { expression } = this;
    if (expression === undefined) return this.backtracker.search(text, offset);
    const overseer = currentOverseer();
    // Even a single repeat may be tried from every place.
    if (overseer === undefined || (text.length - offset) ** Math.max(2, this.highestPower) < UNWATCHED_SEARCH)
      return this.execute(expression, text, offset);
    // V8's search cannot poll, and to have it cut off costs more than most searches do.
    const { cutOff } = overseer;
    if (cutOff === undefined) return this.backtracker.search(text, offset);
    const easy = this.backtracker.searchIfEasy(text, offset);
    return easy === undefined ? cutOff(() => this.execute(expression, text, offset)) : easy;
  }

  private execute(expression: RegExp, text: string, offset: number): Match | null {
    expression.lastIndex = offset;
    try {
      const match = expression.exec(text);
      // V8 also tries the place between the halves of a pair, where an assertion may hold.
      const splitsPair = match !== null && match.index > offset && unitsAt(text, match.index - 1) === 2;
      return splitsPair ? this.execute(expression, text, match.index + 1) : match;
    } catch {
      // V8 has limits on the size of an expression and of its stack.
      this.expression = undefined;
      return this.search(text, offset);
    }
  }

  mayTakeLong(text: string): boolean {
    return text.length ** this.highestPower > LONG_SEARCH;
  }

  private get highestPower(): number {
    return (this.power ??= highestPower(this.tree.root));
  }

  /** Calls `visit` with each match, from left to right. An empty match is followed by a longer one there, if any. */
  each(text: string, offset: number, visit: (match: Match) => void): void {
    for (let match = this.search(text, offset); match !== null;) {
      countStep();
      visit(match);
      offset = match.index + match[0].length;
      match = match[0] === '' ? this.searchAfterEmpty(text, offset) : this.search(text, offset);
    }
  }

  private searchAfterEmpty(text: string, offset: number): Match | null {
    if (offset === text.length) return null;
    const longer =
      (this.mayPreferEmpty ??= mayPreferEmpty(this.tree.root)) && this.backtracker.searchAgain(text, offset);
    if (longer) return longer;
    const isCrLf = this.tree.options.skipsCrLf && text.startsWith('\r\n', offset);
    return this.search(text, offset + (isCrLf ? 2 : unitsAt(text, offset)));
  }

  /** A group that took no part is ''. */
  group(match: Match, key: Key): string {
    if (typeof key === 'number') return match[key] ?? '';
    const taken = this.tree.names.get(String(key))?.find((index) => match[index] !== undefined);
    return taken === undefined ? '' : (match[taken] ?? '');
  }

  /** A dictionary with a value for the first `count` numbers, counting 0, and for every name. */
  result(count: number, valueOf: (key: Key) => Value): Dict {
    const shape = (this.shapes[count] ??= Shape.of([...Array(count).keys(), ...this.names]));
    const values: Value[] = [];
    for (const key of shape.keys) values.push(valueOf(key));
    return new Dict(shape, values);
  }
}

/** `undefined` if it is too large for V8. */
function compiled(source: string, { options }: Tree): RegExp | undefined {
  try {
    return new RegExp(source, options.isAnchored ? 'uy' : 'ug');
  } catch {
    return undefined;
  }
}
