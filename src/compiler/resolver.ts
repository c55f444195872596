// Decides what each name means, and finds the mistakes that the grammar lets through.
// It is a pass of its own because code for a variable depends on whether a closure further down captures it.

import { SourceError, type Source, type Span } from '../lexer/source';
import { operationsOf } from '../parser/ast';
import type * as ast from '../parser/ast';

export class Local {
  /** False while its own initializer is being resolved. */
  ready = false;
  /** A closure names it, so it lives in a cell. */
  captured = false;
  /** A closure names it before it has a value, as a recursive function does. */
  capturedEarly = false;
  reassigned = false;
  /** It is assigned inside a larger expression, so an operand that reads it must be a copy. */
  volatile = false;

  readonly name: string;

  constructor(
    readonly declaration: ast.Name,
    readonly owner: FunctionScope,
    /** The code that declares it, at whose end it is gone. */
    readonly extent: Span,
  ) {
    this.name = declaration.name;
  }
}

interface BlockScope {
  readonly extent: Span;
  readonly names: Map<string, Local>;
}

export interface FunctionScope {
  readonly enclosing?: FunctionScope;
  readonly blocks: BlockScope[];
  /** What its declarations and uses mean. A name that is absent belongs to the module. */
  readonly locals: Map<ast.Name, Local>;
  readonly captures: Set<Local>;
  readonly isConstructor: boolean;
  loopDepth: number;
}

export interface Resolution {
  readonly script: FunctionScope;
  readonly functions: ReadonlyMap<ast.FunctionLiteral, FunctionScope>;
  readonly imports: readonly ast.Import[];
}

const UNBOUND_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['self', "cannot use keyword 'self' outside of a class"],
  ['parent', "cannot use keyword 'parent' outside of a class that has a parent"],
]);

function stopAt(mistake: SourceError): never {
  throw mistake;
}

/** If `report` returns, the rest is still resolved. */
export function resolve(
  source: Source,
  body: readonly ast.Statement[],
  report: (mistake: SourceError) => void = stopAt,
): Resolution {
  const resolver = new Resolver(source, report);
  resolver.statements(body);
  return resolver;
}

function functionScope(enclosing: FunctionScope | undefined, isConstructor: boolean): FunctionScope {
  return { enclosing, blocks: [], locals: new Map(), captures: new Set(), isConstructor, loopDepth: 0 };
}

class Resolver implements Resolution {
  readonly script = functionScope(undefined, false);
  readonly functions = new Map<ast.FunctionLiteral, FunctionScope>();
  readonly imports: ast.Import[] = [];
  private current = this.script;

  constructor(
    private readonly source: Source,
    private readonly report: (mistake: SourceError) => void,
  ) {}

  statements(body: readonly ast.Statement[]): void {
    for (const statement of body) this.statement(statement);
  }

  private statement(node: ast.Statement): void {
    switch (node.kind) {
      case 'expression':
        return this.effect(node.value);
      case 'echo':
      case 'raise':
        return this.expression(node.value);
      case 'var':
        for (const { name, value } of node.declarators) this.declare(name, () => this.expression(value));
        return;
      case 'def':
        return this.declare(node.name, () => this.function(node.value));
      case 'class':
        return this.class(node);
      case 'block':
        return this.scoped(node, () => this.statements(node.body));
      case 'if':
        for (const { condition, body } of node.branches) {
          this.expression(condition);
          this.body(body);
        }
        return this.body(node.otherwise);
      case 'iter':
        return this.scoped(node, () => {
          if (node.setup) this.statement(node.setup);
          this.expression(node.condition);
          for (const step of node.steps) this.effect(step);
          this.loopBody(node.body);
        });
      case 'do':
        this.loopBody(node.body);
        return this.expression(node.condition);
      case 'for':
        this.expression(node.subject);
        return this.scoped(node, () => {
          if (node.key) this.declare(node.key);
          // `for _, _ in` is common enough: the item hides the key.
          this.scoped(node, () => {
            this.declare(node.item);
            this.loopBody(node.body);
          });
        });
      case 'using':
        this.expression(node.subject);
        for (const { body } of node.cases) this.body(body);
        return this.body(node.otherwise);
      case 'catch':
        return this.catch(node);
      case 'assert':
        return this.expressions([node.condition, node.message]);
      case 'return':
        if (!this.current.enclosing) this.fail('cannot return from top-level code', node);
        if (node.value && this.current.isConstructor) this.fail('cannot return value from constructor', node);
        return this.expression(node.value);
      case 'break':
      case 'continue':
        if (this.current.loopDepth === 0) this.fail(`'${node.kind}' can only be used in a loop`, node);
        return;
      case 'import':
        this.imports.push(node);
    }
  }

  private body(node: ast.Statement | undefined): void {
    if (node) this.scoped(node, () => this.statement(node));
  }

  private loopBody(node: ast.Statement): void {
    this.current.loopDepth++;
    this.body(node);
    this.current.loopDepth--;
  }

  private catch({ body, name, handler }: ast.Catch): void {
    this.statement(body);
    if (name && this.current.enclosing) {
      if (this.current.blocks.at(-1)?.names.has(name.name)) this.assign(name, true);
      else this.declare(name);
    } else if (name && this.find(name.name)) {
      // Outside functions the name is a global, unless a variable of a block would hide that from its readers.
      this.assign(name, true);
    }
    this.body(handler);
  }

  private class(node: ast.Class): void {
    const { name, superclass, extending, members } = node;
    const base = superclass?.name ?? extending;
    if (base?.name === name.name)
      this.fail(`class ${name.name} cannot ${superclass ? 'inherit from' : 'extend'} itself`, base);
    this.expression(base);
    this.declare(name);
    this.scoped(node, () => {
      if (superclass) this.declare(superclass.slot);
      for (const member of members) {
        if (extending && !(member.kind === 'method' && member.isStatic)) {
          this.fail('an extension can only have static methods', member.name);
        }
        if (member.kind === 'field') this.expression(member.value);
        else this.function(member.value, isConstructor(member, name));
      }
    });
  }

  private function(node: ast.FunctionLiteral, constructs = false): void {
    const enclosing = this.current;
    this.current = functionScope(enclosing, constructs);
    this.functions.set(node, this.current);
    this.scoped(node, () => {
      if (node.receiver) this.declare(node.receiver);
      for (const param of node.params) this.declare(param);
      this.scoped(node, () => this.statements(node.body));
    });
    this.current = enclosing;
  }

  /** An expression whose value nothing else waits for. */
  private effect(node: ast.Expression): void {
    if (node.kind === 'assign') this.assignment(node, true);
    else this.expression(node);
  }

  private expressions(nodes: readonly (ast.Expression | undefined)[]): void {
    for (const node of nodes) this.expression(node);
  }

  private expression(node: ast.Expression | undefined): void {
    switch (node?.kind) {
      case undefined:
      case 'literal':
        return;
      case 'name':
        this.use(node);
        return;
      case 'interpolation':
        return this.expressions(node.parts);
      case 'list':
        return this.expressions(node.items);
      case 'dict':
        for (const { key, value } of node.entries) this.expressions([key, value]);
        return;
      case 'function':
        return this.function(node);
      case 'unary':
        return this.expression(node.operand);
      case 'binary': {
        const operations = operationsOf(node);
        this.expression(operations[0].left);
        for (const { right } of operations) this.expression(right);
        return;
      }
      case 'logical':
        return this.expressions(node.operands);
      case 'conditional':
        return this.expressions([node.condition, node.whenTrue, node.whenFalse]);
      case 'assign':
        return this.assignment(node, false);
      case 'call':
        this.expression(node.callee);
        return this.expressions(node.args);
      case 'member':
        return this.expression(node.object);
      case 'parent':
        return this.expressions([node.superclass, node.receiver]);
      case 'index':
        return this.expressions([node.object, node.index]);
      case 'slice':
        return this.expressions([node.object, node.from, node.to]);
    }
  }

  private assignment({ target, value }: ast.Assign, standsAlone: boolean): void {
    if (target.kind === 'name') this.assign(target, standsAlone);
    else this.expression(target);
    this.expression(value);
  }

  private assign(name: ast.Name, standsAlone: boolean): void {
    const local = this.use(name);
    if (local === undefined) return;
    local.reassigned = true;
    local.volatile ||= !standsAlone;
  }

  private scoped(extent: Span, resolveInside: () => void): void {
    this.current.blocks.push({ extent, names: new Map() });
    resolveInside();
    this.current.blocks.pop();
  }

  private declare(node: ast.Name, resolveInitializer?: () => void): void {
    const { name } = node;
    const block = this.current.blocks.at(-1);
    if (block === undefined) return resolveInitializer?.();
    if (block.names.has(name)) this.fail(`'${name}' is already declared in this scope`, node);
    const local = new Local(node, this.current, block.extent);
    block.names.set(name, local);
    this.current.locals.set(node, local);
    resolveInitializer?.();
    local.ready = true;
  }

  private find(name: string): Local | undefined {
    for (let scope: FunctionScope | undefined = this.current; scope; scope = scope.enclosing) {
      for (let depth = scope.blocks.length - 1; depth >= 0; depth--) {
        const local = scope.blocks[depth].names.get(name);
        if (local) return local;
      }
    }
    return undefined;
  }

  private use(node: ast.Name): Local | undefined {
    const local = this.find(node.name);
    if (local === undefined) {
      const complaint = UNBOUND_KEYWORDS.get(node.name);
      if (complaint !== undefined) this.fail(complaint, node);
      return undefined;
    }
    if (local.owner === this.current && !local.ready) {
      this.fail(`cannot read local variable '${node.name}' in its own initializer`, node);
    }
    for (let scope: FunctionScope | undefined = this.current; scope && scope !== local.owner; scope = scope.enclosing) {
      scope.captures.add(local);
      local.captured = true;
      local.capturedEarly ||= !local.ready;
    }
    this.current.locals.set(node, local);
    return local;
  }

  private fail(message: string, span: Span): void {
    this.report(new SourceError(message, { source: this.source, span }));
  }
}

export function isConstructor(method: ast.Method, className: ast.Name): boolean {
  return !method.isStatic && method.name.name === className.name;
}
