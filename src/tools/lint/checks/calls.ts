// Calls with arguments that do not fit, and uses of a result that there is not.

import type * as ast from '../../../parser/ast';
import { arityOf, readerOf, wrongCount } from '../../../vm/declare/bind';
import type { FunctionSpec } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { admit } from '../../../vm/values/text';
import type { Class, FunctionShape, Shape } from '../../analysis/shape';
import { enclosing, isAt, isCallee, isSelf, type Site, type SiteOf } from '../../analysis/tree';
import { plural } from '../../common/outcome';
import type { Check, Context } from '../finding';

const counted = (count: number): string => plural(count, 'argument');

const nameOf = ({ callee }: ast.Call): ast.Expression => (callee.kind === 'member' ? callee.member : callee);

function checkExtras({ warn }: Context, { args }: ast.Call, name: string, most: number): void {
  const extras = { start: args.at(most)?.start ?? 0, end: args.at(-1)?.end ?? 0 };
  if (args.length > most)
    warn('arguments', extras, `${name}() takes ${counted(most)}, ${args.length} given`, 'the rest are dropped');
}

/** It asks the function's own checks, about the arguments that are constants or are left out. */
function checkNative(context: Context, call: ast.Call, spec: FunctionSpec): void {
  const { args } = call;
  const [least, most] = arityOf(spec);
  if (args.length < least || args.length > most)
    return context.error('arguments', nameOf(call), wrongCount(spec, least, args.length).message);
  if (!spec.variadic) checkExtras(context, call, spec.name, spec.params.length);
  for (const [index, { name, traits }] of spec.params.entries()) {
    const given = args.at(index);
    if (given === undefined ? traits.presence === 'rest' : given.kind !== 'literal') continue;
    try {
      const value = given?.kind === 'literal' ? given.value : undefined;
      readerOf(spec, index)(typeof value === 'string' ? admit(value) : value, args.length);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const message = given ? error.message : `${spec.name}() needs the argument '${name}'`;
      return context.error('arguments', given ?? nameOf(call), message);
    }
  }
}

/** Nil in this place would raise, or at least be no use. */
function needsValue(site: Site): boolean {
  const parent = site.parent?.node;
  if (parent?.kind === 'binary') return parent.operator !== '==' && parent.operator !== '!=';
  if (parent?.kind === 'for') return parent.subject === site.node;
  return isCallee(site) || ['member', 'index', 'slice'].includes(parent?.kind ?? '');
}

/** No statement or operator of the function could pass it by. */
function isAlwaysReached(site: Site, { body }: ast.FunctionLiteral): boolean {
  const choice = enclosing(site, 'if', 'using', 'logical', 'conditional', 'function');
  const mayLeaveFirst = body.some(({ kind, end }) => (kind === 'if' || kind === 'using') && end < site.node.start);
  return isAt(choice, 'function') && choice.node.body === body && !mayLeaveFirst;
}

/** Leaving arguments out is how Blade has optional ones. So only a parameter that is used, and never tested, is required. */
function isRequired({ file, node }: FunctionShape, param: ast.Name): boolean {
  const definition = file.variables.get(param);
  if (definition === undefined || definition.assignments.length > 0) return false;
  const first = definition.reads.at(0);
  return first !== undefined && needsValue(first) && isAlwaysReached(first, node);
}

function checkDeclared(context: Context, call: ast.Call, shape: FunctionShape): void {
  const { name, params, variadic } = shape.node;
  const [given, named] = [call.args.length, params.length - Number(variadic)];
  const complaint = `${name}() takes ${variadic ? 'at least ' : ''}${counted(named)}, ${given} given`;
  if (variadic) return given < named ? context.error('arguments', nameOf(call), complaint) : undefined;
  checkExtras(context, call, name, named);
  const missing = params.slice(given).find((param) => isRequired(shape, param));
  if (missing) context.warn('arguments', nameOf(call), complaint, `'${missing.name}' will be nil`);
}

function checkConstruction(context: Context, call: ast.Call, of: Class): void {
  const { inference, error } = context;
  const constructor = inference.members.constructorOf(of);
  if (constructor !== undefined) return checkArguments(context, call, inference.shapeOfMeaning(constructor));
  if (call.args.length > 0 && call.callee.kind !== 'parent' && inference.members.lineage(of).isWhole)
    error('arguments', nameOf(call), `${of.name} has no constructor, so it takes no arguments`);
}

function checkArguments(context: Context, call: ast.Call, callee: Shape | undefined): void {
  if (callee?.kind === 'native') checkNative(context, call, callee.spec);
  if (callee?.kind === 'function') checkDeclared(context, call, callee);
  if (callee?.kind === 'class') checkConstruction(context, call, callee.of);
}

/** Empty may start a local variable, but cannot be assigned. */
function checkResult(
  { error }: Context,
  { node, parent }: SiteOf<'call'>,
  { file, node: callee }: FunctionShape,
): void {
  const isAssigned = isAt(parent, 'assign')
    ? parent.node.value === node
    : isAt(parent, 'var') && parent.parent === undefined;
  if (isAssigned && file.resultsOf(callee).length === 0 && !callee.body.some(({ kind }) => kind === 'raise'))
    error('type', nameOf(node), `${callee.name}() returns no value, so its result cannot be assigned`);
}

function checkCallable({ file, inference, program, error }: Context, call: ast.Call): void {
  const shape = inference.shapeOf(file, call.callee);
  if (shape?.kind === 'type') error('type', nameOf(call), `a ${shape.type} cannot be called`);
  if (shape?.kind !== 'module') return;
  const [{ name }, { meanings, isOpen }] = [shape, program.namesOf(shape.module)];
  if (!isOpen && !meanings.has(name)) error('member', nameOf(call), `module ${name} has no '${name}' to call`);
}

export const checkCalls: Check = (context) => {
  const { file, inference } = context;
  for (const site of file.sites) {
    if (!isAt(site, 'call')) continue;
    const [call, callee] = [site.node, inference.calleeAt(file, site)];
    checkCallable(context, call);
    // A subclass may have its own method of the name.
    const mayBeOverridden = call.callee.kind === 'member' && isSelf(call.callee.object);
    checkArguments(mayBeOverridden ? { ...context, error: context.warn } : context, call, callee);
    if (callee?.kind === 'function' && !mayBeOverridden) checkResult(context, site, callee);
  }
};
