// Writes a program again with random white space and comments between its tokens.

import { tokenMatcher, type IToken } from 'chevrotain';
import { tokenize } from '../../src/lexer/tokenize';
import * as t from '../../src/lexer/tokens';
import type { Random } from './random';

const isAny = (token: IToken, types: t.Token['tokenType'][]) => types.some((type) => tokenMatcher(token, type));

const IN_TEXT_AFTER = [t.OpenQuote, t.Text];
const IN_TEXT_BEFORE = [t.Text, t.OpenInterpolation, t.CloseQuote];
/** A line break after or before these mostly leaves a program that parses. */
const GO_ON = [
  ...[t.Infix, t.Prefix, t.Assignment, t.Dot, t.Comma, t.Colon, t.Question, t.Arrow, t.At, t.Semicolon],
  ...[t.OpenParen, t.OpenBracket, t.OpenBrace, t.OpenInterpolation, t.Echo, t.If, t.Else, t.In, t.Var, t.Def, t.As],
  ...[t.When, t.While, t.Catch, t.Class, t.Import, t.Static, t.Do, t.Iter, t.For, t.Using],
];
const MAY_START = [t.CloseParen, t.CloseBracket, t.CloseBrace, t.Comma, t.Colon, t.Else, t.As, t.In, t.Arrow];

/** `density` is the percentage of the gaps that get more than a space. */
export function respace(random: Random, text: string, density: number) {
  let count = 0;
  const space = () => random.pick([' ', ' ', ' ', '  ', '\t', ' '.repeat(9)]);
  const blockComment = () =>
    random.pick([`/* b${count++} */`, `/**\n${space()}* d${count++}\n */`, `/* m${count++}\n\n${space()}/* 'n' */ */`]);
  const lineBreak = () => random.pick(['\n', '\n', '\n\n\n', ` # c${count++} \n`, `#${count++} /* }\n`]);
  const filler = (mayBreak: boolean) =>
    random.several(1, 3, () => space() + (mayBreak && random.chance(60) ? lineBreak() : blockComment())).join('') +
    space();

  function gap(before: t.Token, token: t.Token) {
    if (isAny(before, IN_TEXT_AFTER) || isAny(token, IN_TEXT_BEFORE)) return '';
    const extra = (mayBreak: boolean) => (random.chance(density) ? filler(mayBreak) : space());
    if (!token.startsLine) return extra(isAny(before, GO_ON) || isAny(token, MAY_START));
    const mayJoin = !isAny(before, GO_ON) && !isAny(token, [...MAY_START, t.OpenBrace]) && before.image.endsWith(')');
    if (mayJoin && random.chance(density)) return `${extra(false)};${extra(true)}`;
    return isAny(token, [t.CloseBrace]) && random.chance(density) ? space() : `${extra(true)}\n${space()}`;
  }

  const tokens = tokenize({ file: 'a.b', text });
  const body = tokens.map((token, index) => (index === 0 ? '' : gap(tokens[index - 1], token)) + token.image);
  return [filler(true), ...body, filler(true)].join('');
}
