// Statements -> instructions.

import type * as ast from '../parser/ast';
import type { Constant } from './bytecode';
import { classDeclaration } from './classes';
import { branch, effect, into, operand } from './expressions';
import { Op } from './instructions';
import { doLoop, forLoop, iterLoop } from './loops';
import type { Unit } from './unit';

export function statement(unit: Unit, node: ast.Statement): void {
  const { code } = unit;
  if (node.kind !== 'block') unit.mark(node);
  switch (node.kind) {
    case 'expression':
      return effect(unit, node.value);
    case 'echo':
    case 'raise':
      return consume(unit, node.kind === 'echo' ? Op.Echo : Op.Raise, node);
    case 'var':
      for (const { name, value } of node.declarators) {
        unit.declare(name, (register) =>
          value ? into(unit, value, register) : code.emit(Op.Move, [register, code.constant(null)]),
        );
      }
      return;
    case 'def':
      return unit.declare(node.name, (register) => into(unit, node.value, register));
    case 'class':
      return classDeclaration(unit, node);
    case 'block':
      return unit.scoped(() => node.body.forEach((inner) => statement(unit, inner)));
    case 'if':
      return ifStatement(unit, node);
    case 'iter':
      return unit.scoped(() => {
        if (node.setup) statement(unit, node.setup);
        iterLoop(unit, node, () => body(unit, node.body));
      });
    case 'do':
      return doLoop(unit, node, () => body(unit, node.body));
    case 'for':
      return unit.scoped(() => forLoop(unit, node, () => body(unit, node.body)));
    case 'break':
    case 'continue':
      return code.jump(Op.Jump, unit.loops[unit.loops.length - 1][node.kind]);
    case 'using':
      return usingStatement(unit, node);
    case 'catch':
      return catchStatement(unit, node);
    case 'assert':
      return code.within('block', (holds) => {
        branch(unit, node.condition, true, holds);
        consume(unit, Op.Fail, { ...node, value: node.message });
      });
    case 'return':
      return returnFrom(unit, node);
    case 'import':
      return importStatement(unit, node);
  }
}

/** Emits an instruction that takes one value, which is empty if the statement has none. */
export function consume(unit: Unit, op: Op, node: Omit<ast.Return, 'kind'>): void {
  unit.scoped(() => {
    const value = node.value ? operand(unit, node.value) : unit.code.constant(undefined);
    unit.code.from(node).emit(op, [value]);
  });
}

export function returnFrom(unit: Unit, node: Omit<ast.Return, 'kind'>): void {
  consume(unit, Op.Return, { ...node, value: node.value ?? unit.constructed });
}

function body(unit: Unit, node: ast.Statement | undefined): void {
  if (node) unit.scoped(() => statement(unit, node));
}

function ifStatement(unit: Unit, { branches, otherwise }: ast.If): void {
  const { code } = unit;
  code.within('block', (done) => {
    for (const current of branches) {
      if (current !== branches[0]) unit.mark(current.condition);
      if (!otherwise && current === branches.at(-1)) {
        branch(unit, current.condition, false, done);
        return body(unit, current.body);
      }
      code.within('block', (next) => {
        branch(unit, current.condition, false, next);
        body(unit, current.body);
        code.jump(Op.Jump, done);
      });
    }
    body(unit, otherwise);
  });
}

/** The Switch stands inside a block for each case, and each case's body follows the end of its block. */
function usingStatement(unit: Unit, { subject, cases, otherwise }: ast.Using): void {
  const { code } = unit;
  const table = new Map<Constant, number>();
  code.within('block', (done) => {
    const unmatched = code.open('block');
    const entries = cases.map(() => code.open('block')).reverse();
    unit.scoped(() => code.jump(Op.Switch, unmatched, code.switches.push(table) - 1, operand(unit, subject)));
    cases.forEach((current, index) => {
      code.close(entries[index]);
      for (const { value } of current.values) table.set(value, entries[index].end);
      body(unit, current.body);
      code.jump(Op.Jump, done);
    });
    code.close(unmatched);
    body(unit, otherwise);
  });
}

function catchStatement(unit: Unit, { body: guarded, name, handler }: ast.Catch): void {
  const { code } = unit;
  const attempt = (error: number): void => {
    const region = code.open('catch', error);
    body(unit, guarded);
    code.emit(Op.Move, [error, code.constant(null)]);
    code.close(region);
  };
  if (!name) return unit.temporarily(attempt);
  const local = unit.localOf(name);
  if (local && unit.isPlaced(local)) {
    unit.temporarily((error) => {
      attempt(error);
      unit.store(name, error);
    });
  } else {
    unit.declare(name, attempt);
  }
  if (!handler) return;
  code.within('block', (calm) => {
    branch(unit, name, false, calm);
    body(unit, handler);
  });
}

/** What an import binds is always the module's, even inside a function. */
function importStatement(unit: Unit, node: ast.Import): void {
  const { code } = unit;
  const { path, name, selection } = node;
  unit.temporarily((module) => {
    code.from(path, node).emit(Op.Import, [module, code.constant(path.name), code.constant(name.name)]);
    if (!selection) return code.emit(Op.DefineGlobal, [code.global(name.name), module]);
    if (selection === 'all') return code.emit(Op.ImportAll, [module]);
    const member = code.allocate();
    for (const selected of selection) {
      code.from(selected).emit(Op.ImportMember, [member, module, code.constant(selected.name)]);
      code.emit(Op.DefineGlobal, [code.global(selected.name), member]);
    }
  });
}
