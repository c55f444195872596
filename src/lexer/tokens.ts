// The vocabulary of Blade.
// Keywords and symbols have no pattern of their own: the lexer matches a word or a symbol and looks its type up in
// `fixedTokens`. Chevrotain analyses every pattern at each start-up, so a dozen are much cheaper than ninety.

import { createToken, EOF, Lexer, type IToken, type TokenType } from 'chevrotain';

export interface Token extends IToken {
  /** Line breaks are not tokens. The grammar asks this wherever one ends a statement. */
  startsLine?: true;
}

export function followsLineEnd(token: Token): boolean {
  return token.startsLine === true || token.tokenType === EOF;
}

export const fixedTokens = new Map<string, TokenType>();

function category(name: string, label: string): TokenType {
  return createToken({ name, label, pattern: Lexer.NA });
}

function fixed(name: string, spellings: string, ...categories: TokenType[]): TokenType {
  const type = createToken({ name, label: `'${spellings}'`, pattern: Lexer.NA, categories });
  for (const spelling of spellings.split(' ')) fixedTokens.set(spelling, type);
  return type;
}

export const Infix = category('Infix', 'an operator');
export const Prefix = category('Prefix', 'an operator');
export const Assignment = category('Assignment', "'='");
export const Dots = category('Dots', "'.'");

export const As = fixed('As', 'as');
export const Assert = fixed('Assert', 'assert');
export const Catch = fixed('Catch', 'catch');
export const Class = fixed('Class', 'class');
export const Constant = fixed('Constant', 'true false nil');
export const Def = fixed('Def', 'def');
export const Default = fixed('Default', 'default');
export const Do = fixed('Do', 'do');
export const Echo = fixed('Echo', 'echo');
export const Else = fixed('Else', 'else');
export const For = fixed('For', 'for');
export const If = fixed('If', 'if');
export const Import = fixed('Import', 'import');
export const In = fixed('In', 'in');
export const Iter = fixed('Iter', 'iter');
export const LoopJump = fixed('LoopJump', 'break continue');
export const Parent = fixed('Parent', 'parent');
export const Raise = fixed('Raise', 'raise');
export const Return = fixed('Return', 'return');
export const Self = fixed('Self', 'self');
export const Static = fixed('Static', 'static');
export const Using = fixed('Using', 'using');
export const Var = fixed('Var', 'var');
export const When = fixed('When', 'when');
export const While = fixed('While', 'while');

fixed('Operator', 'or and == != <= >= | ^ & << >> >>> / // % **', Infix);
fixed('Sign', '+ -', Infix, Prefix);
fixed('Inversion', '! ~', Prefix);
fixed('CompoundAssignment', '+= -= *= /= //= %= **= &= |= ^= ~= <<= >>= >>>=', Assignment);
export const Arrow = fixed('Arrow', '=>');
export const At = fixed('At', '@');
export const Colon = fixed('Colon', ':');
export const Comma = fixed('Comma', ',');
export const Dot = fixed('Dot', '.', Dots);
export const DotDot = fixed('DotDot', '..', Dots, Infix);
export const Ellipsis = fixed('Ellipsis', '...', Dots);
export const Equals = fixed('Equals', '=', Assignment);
export const Greater = fixed('Greater', '>', Infix);
export const Less = fixed('Less', '<', Infix);
export const Question = fixed('Question', '?');
export const Semicolon = fixed('Semicolon', ';');
export const Star = fixed('Star', '*', Infix);
export const Step = fixed('Step', '++ --');
export const OpenParen = fixed('OpenParen', '(');
export const CloseParen = fixed('CloseParen', ')');
export const OpenBracket = fixed('OpenBracket', '[');
export const CloseBracket = fixed('CloseBracket', ']');

const WORD = /[A-Za-z_]\w*/;

export const Name = createToken({ name: 'Name', label: 'a name', pattern: WORD });
export const Decorator = createToken({ name: 'Decorator', pattern: /@[A-Za-z_]\w*/ });
export const NumberLiteral = createToken({
  name: 'NumberLiteral',
  pattern: /0b[01]+|0c[0-7]+|0x[\da-fA-F]+|\d+(?:\.\d+(?:[eE][+-]\d+)?)?/,
});
export const Newline = createToken({ name: 'Newline', pattern: '\n' });
export const Comment = createToken({ name: 'Comment', pattern: /#[^\n]*/, group: 'comments' });
export const BlockComment = createToken({
  name: 'BlockComment',
  pattern: matchBlockComment,
  start_chars_hint: ['/'],
  line_breaks: true,
  group: 'comments',
});
export const UnclosedComment = createToken({ name: 'UnclosedComment', pattern: /\/\*[^]*/ });
const Space = createToken({ name: 'Space', pattern: /[ \t\r\f\v]+/, group: Lexer.SKIPPED });
const Punctuation = createToken({
  name: 'Punctuation',
  pattern: /\+\+|--|=>|\.{1,3}|(?:>>>|>>|<<|\*\*|\/\/|[-+*/%&|^~<>=!])=?|[@:,?;()[\]]/,
});

// Braces push and pop a mode, so the brace that closes an interpolation is the one that returns to its string.
export const OpenBrace = createToken({ name: 'OpenBrace', label: "'{'", pattern: '{', push_mode: 'code' });
export const CloseBrace = createToken({ name: 'CloseBrace', label: "'}'", pattern: '}', pop_mode: true });
export const OpenInterpolation = createToken({ name: 'OpenInterpolation', pattern: '${', push_mode: 'code' });
export const OpenQuote = category('OpenQuote', 'a string');
export const CloseQuote = category('CloseQuote', 'a closing quote');
export const Text = category('Text', 'text');

function matchBlockComment(text: string, start: number): [string] | null {
  if (!text.startsWith('/*', start)) return null;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark; (mark = marks.exec(text));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return [text.slice(start, marks.lastIndex)];
  }
  return null;
}

function stringTokens(mode: string, quote: string): { open: TokenType; inside: TokenType[] } {
  const matchText = (text: string, start: number): [string] | null => {
    let end = start;
    while (end < text.length && text[end] !== quote && !text.startsWith('${', end)) end += text[end] === '\\' ? 2 : 1;
    return end > start ? [text.slice(start, end)] : null;
  };
  return {
    open: createToken({ name: `Open${mode}`, pattern: quote, push_mode: mode, categories: OpenQuote }),
    inside: [
      createToken({ name: `Close${mode}`, pattern: quote, pop_mode: true, categories: CloseQuote }),
      OpenInterpolation,
      createToken({ name: `${mode}Text`, pattern: matchText, line_breaks: true, categories: Text }),
    ],
  };
}

const single = stringTokens('SingleQuoted', "'");
const double = stringTokens('DoubleQuoted', '"');

export const lexerModes: Record<string, TokenType[]> = {
  code: [
    ...[Space, Newline, Comment, BlockComment, UnclosedComment, Name, Decorator, NumberLiteral, Punctuation],
    ...[OpenBrace, CloseBrace, single.open, double.open],
  ],
  SingleQuoted: single.inside,
  DoubleQuoted: double.inside,
};

export const vocabulary: TokenType[] = [
  ...new Set([Infix, Prefix, Assignment, Dots, OpenQuote, CloseQuote, Text]),
  ...new Set([...fixedTokens.values(), ...Object.values(lexerModes).flat()]),
];

/** A name or a keyword. */
export const isWord = (text: string): boolean => WORD.exec(text)?.[0] === text;

export const keywords = (): string[] => [...fixedTokens.keys()].filter(isKeyword);

export function isKeyword(word: string): boolean {
  return fixedTokens.has(word) && /^[a-z]/.test(word);
}
