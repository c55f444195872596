// Which tokens lead into each choice of the grammar.
//
// Chevrotain learns that by running every rule on dummy tokens, which would be a third of a host's start-up. So the
// build has it do so once, and saves the table. Chevrotain has no API for that: `Analysis` is what we use of its insides.

import { getLookaheadPaths, LLkLookaheadStrategy } from 'chevrotain';
import type { BaseParser, ILookaheadStrategy, IOrAlt, IToken, LookaheadSequence } from 'chevrotain';

/** The indexes of the token types that can start something, or null if it may be empty. */
type Starts = readonly number[] | null;
type Choice = { readonly alternatives: readonly Starts[] } | { readonly optional: Starts };

/** By rule, and by Chevrotain's number for the choice within it. */
export type LookaheadTable = readonly (readonly [rule: number, key: number, choice: Choice])[];

interface Analysis {
  selfAnalysisDone: boolean;
  readonly lookAheadFuncsCache: Decider[][];
  LA_FAST(distance: number): IToken;
}

type Decider = { readonly choice: Choice } & ((this: Analysis, alternatives: IOrAlt<unknown>[]) => unknown);

const analysisOf = (parser: BaseParser): Analysis => parser as unknown as Analysis;

function startsOf(paths: LookaheadSequence): Starts {
  if (paths.some((path) => path.length === 0)) return null;
  return paths.flatMap(([type]) => [type.tokenTypeIdx ?? 0, ...(type.categoryMatches ?? [])]);
}

const admits = (starts: Starts, token: IToken): boolean => starts === null || starts.includes(token.tokenTypeIdx);

function deciderOf(choice: Choice): Decider {
  function decide(this: Analysis, ways: IOrAlt<unknown>[]): unknown {
    const token = this.LA_FAST(1);
    if ('optional' in choice) return admits(choice.optional, token);
    for (let index = 0; index < ways.length; index++)
      if (admits(choice.alternatives[index], token) && ways[index].GATE?.call(this) !== false) return index;
    return undefined;
  }
  decide.choice = choice;
  return decide;
}

/** One token decides every choice. */
export const lookaheadStrategy: ILookaheadStrategy = {
  validate: (options) => new LLkLookaheadStrategy({ maxLookahead: 1 }).validate(options),
  buildLookaheadForAlternation({ rule, prodOccurrence: occurrence }) {
    const paths = getLookaheadPaths({ rule, occurrence, prodType: 'Alternation', maxLookahead: 1 });
    return deciderOf({ alternatives: paths.map(startsOf) }) as unknown as () => number;
  },
  buildLookaheadForOptional({ rule, prodOccurrence: occurrence, prodType }) {
    const [inside] = getLookaheadPaths({ rule, occurrence, prodType, maxLookahead: 1 });
    return deciderOf({ optional: startsOf(inside) }) as unknown as () => boolean;
  },
};

export function saveLookahead(analysed: BaseParser): LookaheadTable {
  return analysisOf(analysed).lookAheadFuncsCache.flatMap((deciders, rule) =>
    deciders.flatMap(({ choice }, key) => [[rule, key, choice] as const]),
  );
}

/** In place of `performSelfAnalysis`. */
export function restoreLookahead(parser: BaseParser, table: LookaheadTable): void {
  const analysis = analysisOf(parser);
  for (const [rule, key, choice] of table) (analysis.lookAheadFuncsCache[rule] ??= [])[key] = deciderOf(choice);
  analysis.selfAnalysisDone = true;
}
