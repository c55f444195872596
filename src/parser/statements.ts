// The grammar of statements and declarations.

import { EOF, type IOrAlt, type TokenType } from 'chevrotain';
import type { Span } from '../lexer/source';
import { spanOf } from '../lexer/tokenize';
import * as t from '../lexer/tokens';
import { nameAt } from './ast';
import type * as ast from './ast';
import type { Rule } from './base';
import { ExpressionParser } from './expressions';

const ONLY_CONSTANTS = "only constants can be used in 'when': a number without a sign, a string, true or false";

export abstract class StatementParser extends ExpressionParser {
  protected abstract readonly classDeclaration: Rule<ast.Class>;

  protected readonly statements: Rule<ast.Statement[]> = this.RULE('statements', () => {
    const body: ast.Statement[] = [];
    this.MANY(() => this.CONSUME(t.Semicolon));
    this.repeatedly(1, () => body.push(this.SUBRULE(this.statement)));
    return body;
  });

  protected readonly block: Rule<ast.Block> = this.RULE('block', (): ast.Block => {
    const start = this.CONSUME(t.OpenBrace).startOffset;
    const body = this.nested(() => this.SUBRULE(this.statements));
    this.CONSUME(t.CloseBrace, { ERR_MSG: "expected a statement or '}'" });
    return { kind: 'block', body, start, end: this.end };
  });

  /** `{` starts a block, except at top level with more on its line: that is how the REPL shows a dictionary. */
  private readonly seesBlock = (): boolean => this.nesting > 0 || t.followsLineEnd(this.LA(2));

  private readonly compoundOrSimple: IOrAlt<ast.Statement>[] = [
    { GATE: this.seesBlock, IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.block) },
    { ALT: () => this.SUBRULE(this.simpleStatement) },
    { ALT: () => this.SUBRULE(this.functionDeclaration) },
    { ALT: () => this.SUBRULE(this.classDeclaration) },
    { ALT: () => this.SUBRULE(this.ifStatement) },
    { ALT: () => this.SUBRULE(this.whileLoop) },
    { ALT: () => this.SUBRULE(this.iterLoop) },
    { ALT: () => this.SUBRULE(this.forLoop) },
    { ALT: () => this.SUBRULE(this.usingStatement) },
    { ALT: () => this.SUBRULE(this.catchStatement) },
  ];

  private readonly statement: Rule<ast.Statement> = this.RULE('statement', () => {
    const statement = this.OR({ DEF: this.compoundOrSimple, ERR_MSG: 'expected a statement' });
    this.MANY(() => this.CONSUME(t.Semicolon));
    return statement;
  });

  /** The body of a branch or a loop. */
  private body(occurrence = 0): ast.Statement {
    return this.nested(() => this.subrule(occurrence, this.statement));
  }

  private readonly simpleStatements: IOrAlt<ast.Statement>[] = [
    { ALT: () => this.SUBRULE(this.expressionStatement) },
    { ALT: () => this.SUBRULE(this.varDeclaration) },
    { ALT: () => this.keywordStatement('echo', t.Echo, 1) },
    { ALT: () => this.keywordStatement('raise', t.Raise, 2) },
    { ALT: () => this.returnStatement() },
    { ALT: () => this.loopJump() },
    { ALT: () => this.SUBRULE(this.assertStatement) },
    { ALT: () => this.SUBRULE(this.doLoop) },
    { ALT: () => this.SUBRULE(this.importStatement) },
  ];

  /** A statement that must end its line, or be followed by `;` or `}`. */
  private readonly simpleStatement: Rule<ast.Statement> = this.RULE('simpleStatement', () => {
    const statement = this.OR(this.simpleStatements);
    this.expectStatementEnd();
    return statement;
  });

  protected expectStatementEnd(): void {
    const ends = !this.onSameLine() || this.sees(t.CloseBrace) || this.sees(t.Semicolon) || this.sees(EOF);
    if (!ends) this.failAhead("expected the end of the statement: a new line or ';'");
  }

  private readonly expressionStatement = this.RULE('expressionStatement', (): ast.ExpressionStatement => {
    const value = this.SUBRULE(this.expression);
    return { kind: 'expression', value, ...this.since(value) };
  });

  private keywordStatement(kind: 'echo' | 'raise', keyword: TokenType, occurrence: number): ast.ExpressionStatement {
    const start = this.upcoming.startOffset;
    return { kind, value: this.after(keyword, this.expression, occurrence), start, end: this.end };
  }

  private returnStatement(): ast.Return {
    const start = this.CONSUME(t.Return).startOffset;
    const value = this.OPTION({ GATE: this.onSameLine, DEF: () => this.SUBRULE(this.expression) });
    return { kind: 'return', value, start, end: this.end };
  }

  private loopJump(): ast.LoopJump {
    const keyword = this.CONSUME(t.LoopJump);
    return { kind: keyword.image === 'break' ? 'break' : 'continue', ...spanOf(keyword) };
  }

  private readonly assertStatement = this.RULE('assertStatement', (): ast.Assert => {
    const start = this.upcoming.startOffset;
    const condition = this.after(t.Assert, this.expression);
    const message = this.OPTION(() => this.after(t.Comma, this.expression, 1));
    return { kind: 'assert', condition, message, start, end: this.end };
  });

  private readonly varDeclaration = this.RULE('varDeclaration', (): ast.Var => {
    const start = this.CONSUME(t.Var).startOffset;
    const declarators = [this.SUBRULE(this.declarator)];
    this.MANY(() => declarators.push(this.after(t.Comma, this.declarator, 1)));
    return { kind: 'var', declarators, start, end: this.end };
  });

  protected readonly declarator = this.RULE('declarator', (): ast.Declarator => {
    const name = this.name('expected the name of a variable');
    return { name, value: this.OPTION(() => this.after(t.Equals, this.expression)) };
  });

  private readonly functionDeclaration = this.RULE('functionDeclaration', (): ast.Def => {
    const start = this.CONSUME(t.Def).startOffset;
    const name = this.name('expected the name of a function');
    const value = this.functionBody(name, this.SUBRULE(this.parameters));
    return { kind: 'def', name, value, start, end: this.end };
  });

  protected functionBody(name: ast.Name, parameters: ast.Parameters, occurrence = 0): ast.FunctionLiteral {
    const { body } = this.subrule(occurrence, this.block);
    return { kind: 'function', name: name.name, ...parameters, body, ...this.since(name) };
  }

  private readonly ifStatement = this.RULE('ifStatement', (): ast.If => {
    const start = this.upcoming.startOffset;
    const branch = (occurrence: number): ast.Branch => ({
      condition: this.after(t.If, this.expression, occurrence),
      body: this.body(occurrence),
    });
    const branches = [branch(0)];
    this.MANY({
      GATE: () => this.LA(2).tokenType === t.If,
      DEF: () => {
        this.CONSUME(t.Else);
        branches.push(branch(1));
      },
    });
    const otherwise = this.OPTION(() => {
      this.CONSUME1(t.Else);
      return this.body(2);
    });
    return { kind: 'if', branches, otherwise, start, end: this.end };
  });

  private readonly whileLoop = this.RULE('whileLoop', (): ast.Iter => {
    const start = this.upcoming.startOffset;
    const condition = this.after(t.While, this.expression);
    return { kind: 'iter', condition, steps: [], body: this.body(), start, end: this.end };
  });

  private readonly doLoop = this.RULE('doLoop', (): ast.DoWhile => {
    const start = this.CONSUME(t.Do).startOffset;
    const body = this.body();
    return { kind: 'do', body, condition: this.after(t.While, this.expression), start, end: this.end };
  });

  private readonly iterLoop = this.RULE('iterLoop', (): ast.Iter => {
    const start = this.CONSUME(t.Iter).startOffset;
    const setup = this.OPTION(() =>
      this.OR<IOrAlt<ast.Statement>[]>([
        { ALT: () => this.SUBRULE(this.varDeclaration) },
        { ALT: () => this.SUBRULE(this.expressionStatement) },
      ]),
    );
    this.CONSUME(t.Semicolon, { ERR_MSG: "expected ';' before the condition of the loop" });
    const condition = this.OPTION1(() => this.SUBRULE(this.expression));
    this.CONSUME1(t.Semicolon, { ERR_MSG: "expected ';' after the condition of the loop" });
    const steps: ast.Expression[] = [];
    this.OPTION2({
      GATE: () => !this.sees(t.OpenBrace),
      DEF: () => {
        this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => steps.push(this.SUBRULE1(this.expression)) });
      },
    });
    return { kind: 'iter', setup, condition, steps, body: this.body(), start, end: this.end };
  });

  private readonly forLoop = this.RULE('forLoop', (): ast.For => {
    const start = this.CONSUME(t.For).startOffset;
    const first = this.name('expected the name of the loop variable');
    const second = this.OPTION(() => {
      this.CONSUME(t.Comma);
      return this.name('expected the name of the second loop variable', 1);
    });
    const subject = this.after(t.In, this.expression);
    return {
      kind: 'for',
      key: second && first,
      item: second ?? first,
      subject,
      body: this.body(),
      start,
      end: this.end,
    };
  });

  private readonly usingStatement = this.RULE('usingStatement', (): ast.Using => {
    const start = this.upcoming.startOffset;
    const subject = this.after(t.Using, this.expression);
    const cases: ast.When[] = [];
    this.CONSUME(t.OpenBrace);
    this.MANY(() => {
      const values: ast.Literal[] = [];
      const keyword = this.CONSUME(t.When);
      this.AT_LEAST_ONE_SEP({
        SEP: t.Comma,
        DEF: () => values.push(this.SUBRULE(this.caseValue)),
        ERR_MSG: ONLY_CONSTANTS,
      });
      cases.push({ values, body: this.caseBody(spanOf(keyword), 0) });
    });
    const otherwise = this.OPTION(() => this.caseBody(spanOf(this.CONSUME(t.Default)), 1));
    this.CONSUME(t.CloseBrace, {
      ERR_MSG: otherwise ? "expected '}' after the default case" : "expected 'when' or '}'",
    });
    return { kind: 'using', subject, cases, otherwise, start, end: this.end };
  });

  private readonly caseValue = this.RULE('caseValue', (): ast.Literal => {
    const value = this.SUBRULE(this.atom);
    return this.ACTION(() =>
      value.kind === 'literal' && value.value !== null ? value : this.fail(ONLY_CONSTANTS, value),
    );
  });

  private caseBody(keyword: Span, occurrence: number): ast.Block {
    return {
      kind: 'block',
      body: this.nested(() => this.subrule(occurrence, this.statements)),
      ...this.since(keyword),
    };
  }

  private readonly catchStatement = this.RULE('catchStatement', (): ast.Catch => {
    const start = this.upcoming.startOffset;
    const body = this.after(t.Catch, this.block);
    const outcome = this.OPTION(() => {
      this.CONSUME(t.As);
      const name = this.name('expected a name for the error');
      return { name, handler: this.OPTION1(() => this.SUBRULE1(this.block)) };
    });
    return { kind: 'catch', body, ...outcome, start, end: this.end };
  });

  private readonly importStatement = this.RULE('importStatement', (): ast.Import => {
    const start = this.CONSUME(t.Import).startOffset;
    const pathStart = this.upcoming.startOffset;
    let path = '';
    const part = (occurrence: number): ast.Name => {
      this.many(occurrence, () => (path += this.consume(occurrence, t.Dots).image));
      const name = this.name('expected the name of a module', occurrence);
      path += name.name;
      return name;
    };
    let last = part(0);
    this.MANY2({ GATE: () => this.onSameLine() && !this.sees(t.Name), DEF: () => (last = part(1)) });
    const pathName = nameAt({ start: pathStart, end: this.end }, path);
    const alias = this.OPTION(() => {
      this.CONSUME(t.As);
      return this.name('expected a name for the module', 2);
    });
    const selection = this.OPTION1({
      GATE: () => this.onSameLine() && alias === undefined,
      DEF: () => this.SUBRULE(this.importSelection),
    });
    return { kind: 'import', path: pathName, name: alias ?? last, selection, start, end: this.end };
  });

  private readonly importSelection = this.RULE('importSelection', (): ast.Import['selection'] => {
    const names: ast.Name[] = [];
    this.CONSUME(t.OpenBrace);
    const star = this.OPTION(() => this.CONSUME(t.Star));
    this.MANY_SEP({ SEP: t.Comma, DEF: () => names.push(this.name()) });
    if ((star === undefined) === (names.length === 0) && !this.RECORDING_PHASE) {
      this.failAhead("expected either names to import or '*'");
    }
    this.CONSUME(t.CloseBrace, { ERR_MSG: "expected ',' or '}' after the imported name" });
    return star ? 'all' : names;
  });
}
