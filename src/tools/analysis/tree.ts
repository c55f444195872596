// Walking the syntax tree.

import { namesBuiltInType } from '../../compiler/classes';
import type { Span } from '../../lexer/source';
import type * as ast from '../../parser/ast';

export type Node = ast.Statement | ast.Expression;

export const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

/** The code directly inside the node, in order. Names that it declares, and the names of members, are not code. */
export function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'name':
    case 'literal':
    case 'parent':
    case 'break':
    case 'continue':
    case 'import':
      return [];
    case 'interpolation':
      return node.parts;
    case 'list':
      return node.items;
    case 'dict':
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case 'function':
    case 'block':
      return node.body;
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'logical':
      return node.operands;
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'assign':
      return [node.target, node.value];
    case 'call':
      return [node.callee, ...node.args];
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'slice':
      return [node.object, node.from, node.to];
    case 'expression':
    case 'echo':
    case 'raise':
    case 'return':
    case 'def':
      return [node.value];
    case 'var':
      return node.declarators.map(({ value }) => value);
    case 'class': {
      const extended = node.extending && !namesBuiltInType(node.extending) ? node.extending : undefined;
      return [node.superclass?.name ?? extended, ...node.members.map(({ value }) => value)];
    }
    case 'if':
      return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise];
    case 'iter':
      return [node.setup, node.condition, ...node.steps, node.body];
    case 'do':
      return [node.body, node.condition];
    case 'for':
      return [node.subject, node.body];
    case 'using':
      return [node.subject, ...node.cases.map(({ body }) => body), node.otherwise];
    case 'catch':
      return [node.body, node.handler];
    case 'assert':
      return [node.condition, node.message];
  }
}

/** A node, and what surrounds it. */
export interface Site<N extends Node = Node> {
  readonly node: N;
  readonly parent: Site | undefined;
  /** The innermost function that holds it. */
  readonly within: Site<ast.FunctionLiteral> | undefined;
}

export type SiteOf<Kind extends Node['kind']> = Site<Node & { kind: Kind }>;

export function isAt<Kind extends Node['kind']>(site: Site | undefined, kind: Kind): site is SiteOf<Kind> {
  return site?.node.kind === kind;
}

/** Every node, each before those inside it. It keeps its own stack, since a long sum is a deep tree. */
export function sitesIn(body: readonly ast.Statement[]): Site[] {
  const sites: Site[] = [];
  const pending: Site[] = body.map((node) => ({ node, parent: undefined, within: undefined })).reverse();
  for (let site; (site = pending.pop()) !== undefined;) {
    sites.push(site);
    const children = childrenOf(site.node);
    const within = isAt(site, 'function') ? site : site.within;
    for (let index = children.length - 1; index >= 0; index--) {
      const node = children[index];
      if (node !== undefined) pending.push({ node, parent: site, within });
    }
  }
  return sites;
}

export function enclosing<Kind extends Node['kind']>(site: Site, ...kinds: Kind[]): SiteOf<Kind> | undefined {
  for (let outer = site.parent; outer !== undefined; outer = outer.parent)
    for (const kind of kinds) if (isAt(outer, kind)) return outer;
  return undefined;
}

export const loopAround = (site: Site): Site | undefined => enclosing(site, 'iter', 'do', 'for');

export const isCallee = ({ node, parent }: Site): boolean => isAt(parent, 'call') && parent.node.callee === node;

/** The assignment that writes to the node, if one does. */
export function assignmentTo({ node, parent }: Site): ast.Assign | undefined {
  return isAt(parent, 'assign') && parent.node.target === node ? parent.node : undefined;
}

export const isSelf = (node: Node): boolean => node.kind === 'name' && node.name === 'self';
