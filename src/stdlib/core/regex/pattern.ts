// A compiled regular expression.

import { countStep, currentOverseer, makeRoom } from '../../../vm/limits';
import { Shape, type Key } from '../../../vm/values/shape';
import { unitsAt } from '../../../vm/values/char-index';
import { highestPower, mayExplode } from './ambiguity';
import { Backtracker } from './backtracker';
import { runsOf, setOfRun } from './runs';
import { parsePattern } from './syntax/parser';
import { translate } from './translate';
import { mayBeEmpty, mayPreferEmpty, type Match, type Tree } from './tree';
import { TreeWalker } from './tree-walker';

/** About a second's worth of steps. */
const LONG_SEARCH = 1e9;
/** As many as may pass without a look at the clock. */
const UNWATCHED_SEARCH = 2e7;
const [WALKED_LENGTH, MANY_WORDS_LENGTH, ONE_STEP_LENGTH] = [200, 50_000, 1 << 21];

const NO_NAMES: readonly string[] = [];
/** The keys of the results of patterns without names, by the number of groups. */
const numberedShapes: (Shape | undefined)[] = [];

/** At first its tree is walked. Then V8 runs it, if it can express it and is sure to finish, or else our backtracker. */
export class Pattern {
  readonly groupCount: number;
  /** In alphabetical order, as results list them. */
  readonly names: readonly string[];
  private readonly tree: Tree;
  private walker: TreeWalker | undefined;
  private findsAllAlike = false;
  private expression: RegExp | undefined = undefined;
  private ownMatcher: Backtracker | undefined = undefined;
  private mayPreferEmpty: boolean | undefined = undefined;
  private power: number | undefined = undefined;
  private readonly shapes: (Shape | undefined)[];

  constructor(
    source: string,
    readonly modifiers: string,
  ) {
    const tree = (this.tree = parsePattern(source, modifiers));
    this.groupCount = tree.groups.length - 1;
    this.names = tree.names.size === 0 ? NO_NAMES : [...tree.names.keys()].sort();
    this.shapes = tree.names.size === 0 ? numberedShapes : [];
    this.walker = new TreeWalker(tree);
  }

  private compile(): void {
    const { tree } = this;
    const translation = translate(tree);
    if (translation !== undefined && !mayExplode(tree.root)) this.expression = compiled(translation, tree);
    this.findsAllAlike = !tree.options.isAnchored && !mayBeEmpty(tree.root);
    this.walker = undefined;
  }

  /**
   * An expression with which V8's own `match`, `replace` and `split` find in the text what `each` would, without
   * making an array for each match. They are single steps, so the text must not be huge.
   */
  expressionForAll(text: string): RegExp | undefined {
    if (text.length > WALKED_LENGTH && this.walker?.prefix === '') this.compile();
    const { expression } = this;
    if (expression === undefined || !this.findsAllAlike || text.length > ONE_STEP_LENGTH) return undefined;
    if (currentOverseer() !== undefined && !this.isBrief(text.length)) return undefined;
    makeRoom('list', text.length);
    return expression;
  }

  /** The text of every match, or `undefined` where only `each` can find them. The pattern has no groups. */
  allTexts(text: string): string[] | undefined {
    const set = text.length > MANY_WORDS_LENGTH && text.length <= ONE_STEP_LENGTH ? setOfRun(this.tree) : undefined;
    if (set?.isRanges === true) {
      makeRoom('list', text.length);
      return runsOf(set, text);
    }
    const expression = this.expressionForAll(text);
    return expression && (text.match(expression) ?? []);
  }

  /** Even a single repeat may be tried from every place. */
  private isBrief(length: number): boolean {
    return length ** Math.max(2, this.highestPower) < UNWATCHED_SEARCH;
  }

  private get backtracker(): Backtracker {
    return (this.ownMatcher ??= new Backtracker(this.tree));
  }

  search(text: string, offset: number): Match | null {
    if (this.walker !== undefined) {
      const walked = this.walker.search(text, offset);
      if (walked !== undefined) return walked;
      this.compile();
    }
    const { expression } = this;
    if (expression === undefined) return this.backtracker.search(text, offset);
    const overseer = currentOverseer();
    if (overseer === undefined || this.isBrief(text.length - offset)) return this.execute(expression, text, offset);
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
    if (typeof key === 'number') return (key < match.length ? match[key] : '') ?? '';
    const taken = this.tree.names.get(String(key))?.find((index) => match[index] !== undefined);
    return taken === undefined ? '' : (match[taken] ?? '');
  }

  /** The keys of a result: the first `count` numbers, counting 0, and every name. */
  shapeOf(count: number): Shape {
    return (this.shapes[count] ??= Shape.of([...Array(count).keys(), ...this.names]));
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
