// The grammar of classes completes the parser; `parse` is its one door.

import { EOF, type IOrAlt, type MismatchedTokenException } from 'chevrotain';
import type { Source } from '../lexer/source';
import { spanOf, tokenize } from '../lexer/tokenize';
import * as t from '../lexer/tokens';
import { nameAt } from './ast';
import type * as ast from './ast';
import type { Rule } from './base';
import { errorAtToken } from './diagnose';
import { restoreLookahead, type LookaheadTable } from './lookahead';
import { StatementParser } from './statements';

const OVERLOADABLE = '+ - * / // % ** & | ^ ~ << >> >>> < > ='.split(' ');

export class Parser extends StatementParser {
  private readonly isRestored: boolean;

  constructor({ validate, lookahead }: { validate: boolean; lookahead?: LookaheadTable }) {
    super({ validate });
    this.isRestored = lookahead !== undefined;
    if (lookahead === undefined) this.performSelfAnalysis();
    else restoreLookahead(this, lookahead);
  }

  /** Chevrotain asks when no alternative fits. A restored parser has never recorded its grammar. */
  override getGAstProductions(): ReturnType<StatementParser['getGAstProductions']> {
    return this.isRestored
      ? (analysed ??= new Parser({ validate: false })).getGAstProductions()
      : super.getGAstProductions();
  }

  parse(source: Source, wrappings?: ast.Wrappings): ast.Statement[] {
    return this.parseTokens(tokenize(source), source, wrappings);
  }

  protected parseTokens(tokens: t.Token[], source: Source, wrappings?: ast.Wrappings): ast.Statement[] {
    this.input = tokens;
    this.source = source;
    this.wrappings = wrappings;
    this.nesting = 0;
    const body = this.statements();
    const error = this.errors.at(0) as Partial<MismatchedTokenException> | undefined;
    if (error?.token === undefined) return body;
    throw errorAtToken(error.message ?? '', source, error.token, error.previousToken ?? this.LA(0));
  }

  protected readonly classDeclaration: Rule<ast.Class> = this.RULE('classDeclaration', (): ast.Class => {
    const start = this.CONSUME(t.Class).startOffset;
    const name = this.name('expected the name of a class');
    const superclass = this.OPTION(() => {
      const slot = nameAt(spanOf(this.CONSUME(t.Less)), 'parent');
      return { name: this.name('expected the name of the parent class', 1), slot };
    });
    const extending = this.OPTION1({
      GATE: () => superclass === undefined,
      DEF: () => {
        this.CONSUME(t.Greater);
        return this.name('expected the name of the class or type to extend', 2);
      },
    });
    const members: (ast.Field | ast.Method)[] = [];
    this.CONSUME(t.OpenBrace);
    this.repeatedly(0, () => {
      members.push(this.nested(() => this.SUBRULE(this.member)));
      this.MANY1(() => this.CONSUME(t.Semicolon));
    });
    this.CONSUME(t.CloseBrace, { ERR_MSG: this.sees(EOF) ? "expected '}'" : "expected a field, a method name or '}'" });
    return { kind: 'class', name, superclass, extending, members, start, end: this.end };
  });

  private readonly member = this.RULE('member', (): ast.Field | ast.Method => {
    const isStatic = this.OPTION(() => this.CONSUME(t.Static)) !== undefined;
    return this.OR<IOrAlt<ast.Field | ast.Method>[]>({
      DEF: [
        { ALT: () => this.field(isStatic) },
        { ALT: () => this.method(isStatic, this.name(), this.SUBRULE(this.parameters), 0) },
        { ALT: () => this.method(isStatic, this.nameOf(this.CONSUME(t.Decorator)), this.SUBRULE1(this.parameters), 1) },
        { GATE: () => !isStatic, ALT: () => this.operatorMethod() },
      ],
      ERR_MSG: 'expected a field or the name of a method',
    });
  });

  private field(isStatic: boolean): ast.Field {
    const declarator = this.after(t.Var, this.declarator);
    this.expectStatementEnd();
    return { kind: 'field', isStatic, ...declarator };
  }

  private method(isStatic: boolean, name: ast.Name, parameters: ast.Parameters, occurrence: number): ast.Method {
    const value = { receiver: nameAt(name, 'self'), ...this.functionBody(name, parameters, occurrence) };
    return { kind: 'method', isStatic, name, value };
  }

  private operatorMethod(): ast.Method {
    this.CONSUME(t.Def);
    if (!this.RECORDING_PHASE && !OVERLOADABLE.includes(this.upcoming.image)) {
      if (this.sees(t.Name)) this.fail('expected an operator', spanOf(this.upcoming), "a method needs no 'def'");
      this.failAhead(`expected one of the operators ${OVERLOADABLE.join(' ')}`);
    }
    const name = this.nameOf(this.upcoming);
    this.OR1([
      { ALT: () => this.CONSUME(t.Infix), IGNORE_AMBIGUITIES: true },
      { ALT: () => this.CONSUME(t.Prefix) },
      { ALT: () => this.CONSUME(t.Equals) },
    ]);
    return this.method(false, name, { params: [nameAt(name, '__arg__')], variadic: false }, 2);
  }
}

/** The build defines it, as JSON. */
declare const SAVED_LOOKAHEAD: string | undefined;

export const savedLookahead = (): LookaheadTable | undefined =>
  typeof SAVED_LOOKAHEAD === 'string' ? (JSON.parse(SAVED_LOOKAHEAD) as LookaheadTable) : undefined;

let parser: Parser | undefined;
let analysed: Parser | undefined;

export function parse(source: Source, wrappings?: ast.Wrappings): ast.Statement[] {
  parser ??= new Parser({ validate: false, lookahead: savedLookahead() });
  return parser.parse(source, wrappings);
}
