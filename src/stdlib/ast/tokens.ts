// Tokens as Blade values: made from source, and spelt out as source again.

import { lineAt, SourceError, type Source, type Span } from '../../lexer/source';
import { any } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Exception, raise, Raised } from '../../vm/exceptions';
import { countStep } from '../../vm/limits';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { List } from '../../vm/values/list';
import { admit } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Enum } from '../enum';
import { indexAfter } from './lexemes';
import { astModule } from './module';
import { TYPE, TYPE_NAMES } from './token-types';

astModule.constant('TokenType', {
  doc: `An \`Enum\` of the types of token: ${TYPE_NAMES.map((name) => `\`${name}\``).join(', ')}.`,
  example: ['ast.TokenType.LPAREN', '1'],
  value: (vm) => vm.construct(Enum, [...TYPE_NAMES]),
});

const Token = astModule.defineClass('Token', {
  doc: 'A word, a symbol, a number, a comment or a stretch of a string.',
});

function fillToken(token: Instance, type: Value, literal: Value, line: Value, file: Value): Instance {
  const fields = edit(token);
  fields.$type = type ?? null;
  fields.$literal = literal ?? null;
  fields.$line = line ?? null;
  fields.$file = file ?? null;
  return token;
}

export const textOf = (field: Value): string => display(field ?? '');

Token.defineConstructor({
  doc: '`type` is one of `TokenType`, `literal` is the text as it was written, and `line` is where that ends.',
  params: [any('type'), any('literal'), any('line'), any('file')],
  example: ["ast.Token(ast.TokenType.PLUS, '+', 3, 'a.b').line", '3'],
  run: (self, type, literal, line, file) => {
    fillToken(self, type, literal, line, file);
  },
});

Token.define('@to_string', {
  doc: 'Shows the fields.',
  example: ["ast.Scanner('+', 'a.b').scan()[0]", "<ast::Token type=17 literal='+' line=1 file='a.b'>"],
  run: ({ $type, $literal, $line, $file }) =>
    `<ast::Token type=${textOf($type)} literal='${textOf($literal)}' line=${textOf($line)} file='${textOf($file)}'>`,
});

Token.define('@to_json', {
  doc: 'A dictionary of the fields.',
  run: ({ $type, $literal, $line, $file }) => Dict.of({ type: $type, literal: $literal, line: $line, file: $file }),
});

const ParseException = astModule.defineClass('ParseException', {
  doc: 'Raised for source that is not valid Blade.',
  parent: Exception,
});

ParseException.defineConstructor({
  doc: "The exception's message says where the token is, and then gives `message`.",
  params: [any('message'), Token.param('token')],
  example: [
    "catch { ast.parse('var 1', 'a.b') } as error\nerror.message",
    'Error at 1 on line 1 in a.b: expected the name of a variable',
  ],
  run: (self, message, { $literal, $line, $file }) => {
    const file = textOf($file) && ` in ${textOf($file)}`;
    edit(self).$message = `Error at ${textOf($literal)} on line ${textOf($line)}${file}: ${textOf(message)}`;
  },
});

/** Source, and what a program is to be told of a place in it. */
export interface Input {
  readonly source: Source;
  tokenAt(span: Span, type: number): Instance;
}

export function inputOfText(vm: Vm, text: string, file: Value): Input {
  const source = { file: textOf(file), text };
  return {
    source,
    tokenAt({ start, end }, type) {
      const literal = start === end ? 'end of file' : text.slice(start, end).trim();
      return fillToken(vm.builtins.blankInstance(Token), type, literal, lineAt(source, end), file);
    },
  };
}

/** What keeps a token apart from the next. */
function gapAfter(token: Instance, next: Value): string {
  if (token.$type === TYPE.NEWLINE) return '\n';
  if (token.$type === TYPE.COMMENT && textOf(token.$literal).startsWith('#')) return '\n';
  const isArrow = token.$type === TYPE.EQUAL && Token.has(next) && next.$type === TYPE.GREATER;
  return isArrow ? '' : ' ';
}

/** The one parser reads text, so the tokens, which a program may have changed, are written out for it. */
export function inputOfTokens(vm: Vm, list: List, file: Value): Input {
  const written: (Span & { token: Instance })[] = [];
  let text = '';
  for (const [index, token] of list.entries()) {
    countStep();
    if (!Token.has(token) || typeof token.$literal !== 'string')
      throw new Fault('TypeError', `item ${index} of the tokens is not a Token with a string as its literal`);
    const start = text.length;
    if (token.$type !== TYPE.EOF) text += token.$literal;
    written.push({ token, start, end: token.$type === TYPE.EOF ? Infinity : text.length });
    if (token.$type === TYPE.EOF) break;
    text += gapAfter(token, list[index + 1]);
  }
  const plain = inputOfText(vm, text, file);
  return {
    source: plain.source,
    tokenAt: (span, type) =>
      written.at(span.start === span.end ? -1 : indexAfter(written, span.start))?.token ?? plain.tokenAt(span, type),
  };
}

/** Turns what the lexer or the parser refuses into a `ParseException`. */
export function reporting<T>(vm: Vm, input: Input, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const token = input.tokenAt(error.place.span, TYPE.ERROR);
    const raised = raise(vm, vm.construct(ParseException, admit(error.message), token));
    throw raised instanceof Raised
      ? new Raised(raised.exception, raised.locate, false, () => error.details.hint)
      : raised;
  }
}
