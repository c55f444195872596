// The TextMate grammar. Its words and patterns are the lexer's and the library's own.

import type { TokenType } from 'chevrotain';
import * as t from '../../src/lexer/tokens';
import { library } from '../../src/library';
import { exceptionClasses } from '../../src/vm/exceptions';

const patternOf = ({ PATTERN }: TokenType): string => (PATTERN instanceof RegExp ? PATTERN.source : '');
const scope = (name: string): { name: string } => ({ name: `${name}.blade` });
const anyOf = (words: Iterable<string>): string => `\\b(?:${[...words].join('|')})\\b`;
const spellingsOf = (...types: TokenType[]): string =>
  anyOf(t.keywords().filter((word) => types.some((type) => t.fixedTokens.get(word) === type)));

const NAME = patternOf(t.Name);
const CODE = { include: '#code' };
/** A single dot, not the last of a range's two. */
const AFTER_DOT = '(?<=[^.]\\.|^\\.)';

const rule = (name: string, match: string): object => ({ ...scope(name), match });

const declaration = (keyword: TokenType, name: string): object => ({
  match: `(${spellingsOf(keyword)})\\s+(${NAME})`,
  captures: { 1: scope('storage.type'), 2: scope(name) },
});

const interpolation = {
  ...scope('meta.embedded.interpolation'),
  begin: '\\$\\{',
  end: '\\}',
  captures: { 0: scope('punctuation.section.embedded') },
  patterns: [CODE],
};

const quoted = (kind: string, quote: string): object => ({
  ...scope(`string.quoted.${kind}`),
  begin: quote,
  end: quote,
  patterns: [rule('constant.character.escape', '\\\\(?:x\\h{2}|u\\h{4}|U\\h{8}|.)'), interpolation],
});

const code = [
  rule('comment.line.number-sign', patternOf(t.Comment)),
  { include: '#blockComment' },
  quoted('single', "'"),
  quoted('double', '"'),
  // So that an interpolation ends at its own brace.
  { begin: '\\{', end: '\\}', patterns: [CODE] },
  declaration(t.Def, 'entity.name.function'),
  declaration(t.Class, 'entity.name.type.class'),
  rule('constant.language', spellingsOf(t.Constant)),
  rule('variable.language', spellingsOf(t.Self, t.Parent)),
  rule('storage.type', spellingsOf(t.Var, t.Def, t.Class, t.Static)),
  rule('keyword.control', anyOf(t.keywords())),
  rule('entity.name.function.decorator', patternOf(t.Decorator)),
  rule('entity.name.function.member', `${AFTER_DOT}${NAME}(?=\\()`),
  rule('variable.other.property', AFTER_DOT + NAME),
  rule('support.function', `${anyOf(library.globals.members.keys())}(?=\\()`),
  rule('support.class', anyOf(exceptionClasses.keys())),
  rule('entity.name.function', `${NAME}(?=\\()`),
  rule('variable.other', NAME),
  rule('constant.numeric', patternOf(t.NumberLiteral)),
  rule('storage.type.function', '@|=>'),
  rule('keyword.operator', '\\.{2,3}|[-+*/%&|^~<>=!?]'),
];

export const grammar = {
  name: 'Blade',
  scopeName: 'source.blade',
  patterns: [CODE],
  repository: {
    code: { patterns: code },
    blockComment: { ...scope('comment.block'), begin: '/\\*', end: '\\*/', patterns: [{ include: '#blockComment' }] },
  },
};
