// Works out the shapes of expressions and the meanings of names.
//
// The linter asks for what is `certain`: a variable that is ever given another value has no shape. An editor asks for what is
// `likely`, which also follows first values, fields and results.

import { operationsOf } from '../../parser/ast';
import type * as ast from '../../parser/ast';
import { ClassSpec, FunctionSpec, ModuleSpec } from '../../vm/declare/specs';
import { Exception } from '../../vm/exceptions';
import { BUILTIN_TYPES } from '../../vm/values/value';
import { Builtin, Definition, type Declaration, type Meaning, type Mention, type UserClass } from './definition';
import { Members } from './members';
import type { Program } from './program';
import { ofType, type Class, type Shape, type TypeShape } from './shape';
import type { SourceFile } from './source-file';
import { isAt, type Site, type SiteOf } from './tree';

/** How many steps are followed from a name to its value. */
const DEEPEST = 100;

const typeNamed = (name: string | undefined): TypeShape | undefined =>
  BUILTIN_TYPES.flatMap((type) => (type === name ? ofType(type) : [])).at(0);

function shapeOfBuiltin({ name, spec }: Builtin): Shape | undefined {
  if (spec instanceof FunctionSpec) return { kind: 'native', spec };
  if (spec instanceof ClassSpec) return { kind: 'class', of: spec };
  if (spec instanceof ModuleSpec) return { kind: 'module', module: spec, name };
  return typeof spec.declaration.value === 'string' ? ofType('string') : undefined;
}

function declaredResult({ gives }: FunctionSpec): Shape | undefined {
  const of = ClassSpec.find(...(gives?.split('.') ?? []));
  return of ? { kind: 'instance', of } : typeNamed(gives);
}

const isNil = (node: ast.Expression): boolean => node.kind === 'literal' && node.value === null;

/** It is declared in one way and never replaced. `+=` keeps a string a string, and a list a list. */
function keepsItsShape({ declarations: [first, ...others], assignments }: Definition): boolean {
  const pathOf = ({ site: { node } }: Declaration): string | undefined =>
    node.kind === 'import' ? node.path.name : undefined;
  const grows = ['literal', 'interpolation', 'list'].includes(first.value?.kind ?? '');
  return (
    first.kind !== 'field' &&
    others.every((other) => pathOf(other) !== undefined && pathOf(other) === pathOf(first)) &&
    assignments.every(({ operator }) => grows && operator === '+')
  );
}

export class Inference {
  readonly members: Members;
  private readonly shapes = new Map<Definition | ast.FunctionLiteral, Shape | undefined>();
  private depth = 0;

  constructor(
    readonly program: Program,
    private readonly standard: 'certain' | 'likely',
  ) {
    this.members = new Members(program, (derived) => this.baseOf(derived));
  }

  meaningOf(file: SourceFile, { name, site, definition }: Mention): Meaning | undefined {
    if (definition !== undefined) return this.program.origin(definition);
    const owner = this.ownerAt(file, site);
    return owner && this.members.find(owner, name.name);
  }

  /** The shape of what stands before the dot of a member. */
  ownerAt(file: SourceFile, site: Site): Shape | undefined {
    if (isAt(site, 'member')) return this.shapeOf(file, site.node.object);
    const around = file.classAround(site);
    const base = around && this.baseOf(around);
    return base && { kind: 'instance', of: base };
  }

  shapeOf(file: SourceFile, node: ast.Expression): Shape | undefined {
    if (this.depth > DEEPEST) return undefined;
    this.depth++;
    const shape = this.infer(file, node);
    this.depth--;
    return shape;
  }

  shapeOfMeaning(meaning: Meaning | undefined): Shape | undefined {
    if (!(meaning instanceof Definition)) return meaning && shapeOfBuiltin(meaning);
    return this.remembered(meaning, () => {
      const { first, assignments, file } = meaning;
      if (first === undefined || (this.standard === 'certain' && !keepsItsShape(meaning))) return undefined;
      const isBlank =
        first.value === undefined ? first.kind === 'variable' || first.kind === 'field' : isNil(first.value);
      const later = isBlank ? assignments.find(({ value }) => !isNil(value)) : undefined;
      return later ? this.shapeOf(file, later.value) : this.declared(file, first);
    });
  }

  /** What the call runs. */
  calleeAt(file: SourceFile, site: SiteOf<'call'>): Shape | undefined {
    const { callee } = site.node;
    if (callee.kind !== 'parent') return this.called(this.shapeOf(file, callee));
    const owner = this.ownerAt(file, site);
    if (owner?.kind !== 'instance') return undefined;
    return callee.member ? this.member(owner, callee.member.name) : { ...owner, kind: 'class' };
  }

  /** To call a module is to call its member of the same name. */
  private called(shape: Shape | undefined): Shape | undefined {
    if (shape?.kind !== 'module') return shape;
    const member = this.shapeOfMeaning(this.members.find(shape, shape.name));
    return member?.kind === 'module' ? undefined : member;
  }

  private infer(file: SourceFile, node: ast.Expression): Shape | undefined {
    switch (node.kind) {
      case 'literal':
        return typeof node.value === 'string' ? ofType('string') : undefined;
      case 'interpolation':
        return ofType('string');
      case 'list':
        return ofType('list');
      case 'dict':
        return { ...ofType('dict'), written: { file, node } };
      case 'function':
        return { kind: 'function', file, node };
      case 'name':
        return this.variable(file, node);
      case 'member':
        return this.member(this.shapeOf(file, node.object), node.member.name);
      case 'call':
        return this.result(file, node);
      case 'binary':
        return this.operation(file, node);
      case 'slice':
        return this.sequence(file, node.object);
      default:
        return undefined;
    }
  }

  private variable(file: SourceFile, name: ast.Name): Shape | undefined {
    const variable = file.variables.get(name);
    if (variable === undefined) return undefined;
    const origin = this.program.origin(variable);
    // Until its declaration has run, a name still means the built-in.
    const isShadow = !variable.home.local && origin === variable && this.program.builtinsFor(file).has(name.name);
    const isDoubtful = isShadow
      ? name.start < (variable.first?.site.node.end ?? 0)
      : origin !== variable && variable.first && !keepsItsShape(variable);
    return this.standard === 'certain' && isDoubtful ? undefined : this.shapeOfMeaning(origin);
  }

  private member(owner: Shape | undefined, name: string): Shape | undefined {
    if (owner?.kind !== 'type' || owner.type !== 'dict')
      return owner && this.shapeOfMeaning(this.members.find(owner, name));
    // Any key may have been added to a dictionary, and a key hides the method of its name.
    if (this.standard === 'certain') return undefined;
    const entry = owner.written?.node.entries.find(({ key }) => key.kind === 'literal' && key.value === name);
    if (entry && owner.written) return this.shapeOf(owner.written.file, entry.value);
    return this.shapeOfMeaning(this.members.find(owner, name));
  }

  private sequence(file: SourceFile, node: ast.Expression): Shape | undefined {
    const shape = this.shapeOf(file, node);
    return shape?.kind === 'type' && ['string', 'list', 'bytes'].includes(shape.type) ? shape : undefined;
  }

  private operation(file: SourceFile, node: ast.Binary): Shape | undefined {
    if (node.operator === '..') return ofType('range');
    const operations = operationsOf(node);
    const keepsType = operations.every(({ operator }) => operator === '+' || operator === '*');
    return keepsType ? this.sequence(file, operations[0].left) : undefined;
  }

  private result(file: SourceFile, call: ast.Call): Shape | undefined {
    const callee = this.called(this.shapeOf(file, call.callee));
    if (callee?.kind === 'class') return { kind: 'instance', of: callee.of };
    if (callee?.kind === 'native') return declaredResult(callee.spec);
    if (callee?.kind !== 'function' || this.standard === 'certain') return undefined;
    const shapes = (): (Shape | undefined)[] =>
      callee.file.resultsOf(callee.node).map((value) => this.shapeOf(callee.file, value));
    return this.remembered(callee.node, () => shapes().find(Boolean));
  }

  private declared(file: SourceFile, { kind, name, site, value }: Declaration): Shape | undefined {
    if (value !== undefined) return this.shapeOf(file, value);
    if (kind === 'parameter')
      return name.name === 'self' ? this.receiver(file, site) : name.name === '__args__' ? ofType('list') : undefined;
    if (kind === 'error') return this.standard === 'likely' ? { kind: 'instance', of: Exception } : undefined;
    const of = kind === 'class' && isAt(site, 'class') ? file.classes.get(site.node) : undefined;
    const module = kind === 'module' && isAt(site, 'import') ? this.program.moduleOf(site.node, file) : undefined;
    return of ? { kind: 'class', of } : module && { kind: 'module', module, name: name.name };
  }

  private receiver(file: SourceFile, method: Site): Shape | undefined {
    const owner = file.classAround(method);
    if (owner === undefined) return undefined;
    const { extending, members } = owner.node;
    const isStatic = !extending && members.some((member) => member.value === method.node && member.isStatic);
    const of = extending ? this.baseOf(owner) : owner;
    return typeNamed(extending?.name) ?? (of && { kind: isStatic ? 'class' : 'instance', of });
  }

  private baseOf({ file, node }: UserClass): Class | undefined {
    const name = node.superclass?.name ?? node.extending;
    const shape = name && this.shapeOf(file, name);
    return shape?.kind === 'class' ? shape.of : undefined;
  }

  /** What is asked for while it is being worked out has no shape. */
  private remembered(key: Definition | ast.FunctionLiteral, infer: () => Shape | undefined): Shape | undefined {
    if (!this.shapes.has(key)) this.shapes.set(key, undefined).set(key, infer());
    return this.shapes.get(key);
  }
}
