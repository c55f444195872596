// All that can be known of one file without looking at another: its tree, its mistakes, and its names.

import { isConstructor, resolve, type Local, type Resolution } from '../../compiler/resolver';
import { checkSourceLength, tooDeep } from '../../compiler/compile';
import { firstIndexWhere } from '../../lexer/search';
import { SourceError, type Source } from '../../lexer/source';
import type { Token } from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { parseRecovering, type Recovered } from '../../parser/recovery';
import { reparse } from '../../parser/reparse';
import { cached } from '../../vm/cached';
import { Definition, UserClass, type Declaration, type Mention } from './definition';
import { assignmentTo, enclosing, holds, isAt, isSelf, sitesIn, type Site, type SiteOf } from './tree';

interface Reading extends Recovered {
  readonly resolution: Resolution;
}

function read(source: Source, earlier: SourceFile | undefined): Reading {
  try {
    checkSourceLength(source);
    const parsed = earlier?.body.length ? reparse(earlier, earlier.source.text, source) : parseRecovering(source);
    const unresolved: SourceError[] = [];
    const resolution = resolve(source, parsed.body, (mistake) => unresolved.push(mistake));
    // A tree that was repaired may be wrong in ways that its text is not.
    return { ...parsed, resolution, mistakes: parsed.mistakes.length > 0 ? parsed.mistakes : unresolved };
  } catch (error) {
    const mistake = error instanceof RangeError ? tooDeep(source) : error;
    if (!(mistake instanceof SourceError)) throw error;
    return { body: [], tokens: [], wrappings: new Map(), resolution: resolve(source, []), mistakes: [mistake] };
  }
}

export class SourceFile {
  readonly body: readonly ast.Statement[];
  readonly tokens: readonly Token[];
  readonly wrappings: ast.Wrappings;
  readonly mistakes: readonly SourceError[];
  readonly imports: readonly ast.Import[];
  readonly sites: readonly Site[];
  readonly mentions: Mention[] = [];
  /** The names that are no function's or block's. */
  readonly globals = new Map<string, Definition>();
  readonly locals = new Map<Local, Definition>();
  readonly classes = new Map<ast.Class, UserClass>();
  /** What each name refers to, unless it follows a dot. */
  readonly variables = new Map<ast.Name, Definition>();
  private readonly results = new Map<ast.FunctionLiteral, ast.Expression[]>();
  private readonly resolution: Resolution;

  /** It takes the tree of an `earlier` version apart. */
  constructor(
    readonly source: Source,
    earlier?: SourceFile,
  ) {
    const { body, tokens, wrappings, mistakes, resolution } = read(source, earlier);
    [this.body, this.tokens, this.wrappings, this.mistakes] = [body, tokens, wrappings, mistakes];
    this.resolution = resolution;
    this.imports = resolution.imports;
    this.sites = sitesIn(body);
    for (const site of this.sites) this.note(site);
  }

  get path(): string {
    return this.source.file;
  }

  mentionAt(offset: number): Mention | undefined {
    return this.mentions.find(({ name }) => holds(name, offset) && this.isWritten(name));
  }

  /** An implicit name, such as a method's `self`, has the place of something else. */
  isWritten({ name, start, end }: ast.Name): boolean {
    return name !== '' && this.source.text.slice(start, end) === name;
  }

  /** How many tokens start before the offset. */
  tokensBefore(offset: number): number {
    return firstIndexWhere(this.tokens, ({ startOffset }) => startOffset >= offset);
  }

  /** Innermost last. */
  localsAt(offset: number): Definition[] {
    const isVisible = ({ declaration, extent }: Local): boolean => declaration.end < offset && offset <= extent.end;
    return [...this.locals].flatMap(([local, definition]) => (isVisible(local) ? [definition] : []));
  }

  /** The values of its `return` statements. */
  resultsOf(node: ast.FunctionLiteral): readonly ast.Expression[] {
    return this.results.get(node) ?? [];
  }

  classAround(site: Site): UserClass | undefined {
    const found = enclosing(site, 'class');
    return found && this.classes.get(found.node);
  }

  private note(site: Site): void {
    const { node } = site;
    switch (node.kind) {
      case 'name':
        return this.use(node, site);
      case 'member':
        this.mentions.push({ name: node.member, site });
        return isSelf(node.object) ? this.noteField(node.member, site) : undefined;
      case 'parent':
        if (node.member) this.mentions.push({ name: node.member, site });
        return;
      case 'var':
        for (const { name, value } of node.declarators) this.declare({ kind: 'variable', name, value, site });
        return;
      case 'def':
        return this.declare({ kind: 'function', name: node.name, value: node.value, site });
      case 'class':
        return this.noteClass(node, site);
      case 'function':
        return isAt(site, 'function') ? this.noteParameters(site) : undefined;
      case 'for':
        for (const name of [node.key, node.item]) if (name) this.declare({ kind: 'loop variable', name, site });
        return;
      case 'return':
        if (site.within && node.value) cached(this.results, site.within.node, () => []).push(node.value);
        return;
      case 'catch':
        return node.name && this.declare({ kind: 'error', name: node.name, site });
      case 'import':
        if (node.selection === undefined) this.declare({ kind: 'module', name: node.name, site });
        if (typeof node.selection === 'object')
          for (const name of node.selection) this.declare({ kind: 'import', name, site });
    }
  }

  private variable(name: ast.Name, within: Site['within']): Definition {
    const local = (within ? this.resolution.functions.get(within.node) : this.resolution.script)?.locals.get(name);
    return local
      ? cached(this.locals, local, () => new Definition(this, name.name, { local }))
      : cached(this.globals, name.name, () => new Definition(this, name.name));
  }

  private use(name: ast.Name, site: Site): void {
    const definition = this.variable(name, site.within);
    const assignment = assignmentTo(site);
    if (assignment) definition.assignments.push(assignment);
    // `count++` alone keeps a count that nobody looks at.
    if (!assignment || (assignment.operator && !isAt(site.parent?.parent, 'expression'))) definition.reads.push(site);
    this.variables.set(name, definition);
    this.mentions.push({ name, site, definition });
  }

  private declare(
    declaration: Declaration,
    definition = this.variable(declaration.name, declaration.site.within),
  ): void {
    definition.declarations.push(declaration);
    this.variables.set(declaration.name, definition);
    this.mentions.push({ name: declaration.name, site: declaration.site, definition });
  }

  private noteParameters(site: SiteOf<'function'>): void {
    const { receiver, params } = site.node;
    for (const name of receiver ? [receiver, ...params] : params)
      this.declare({ kind: 'parameter', name, site }, this.variable(name, site));
  }

  private noteClass(node: ast.Class, site: Site): void {
    const declared = cached(this.classes, node, () => new UserClass(this, node));
    const own = this.variable(node.name, site.within);
    this.declare({ kind: 'class', name: node.name, site }, own);
    for (const member of node.members) {
      const { kind, name, value, isStatic } = member;
      const definition = this.memberOf(declared, name.name, isStatic && !node.extending);
      const declaration = { kind, name, value, isStatic, site };
      if (kind === 'field' || !isConstructor(member, node.name)) {
        this.declare(declaration, definition);
      } else {
        definition.declarations.push(declaration);
        this.mentions.push({ name, site, definition: own });
      }
    }
  }

  private memberOf(owner: UserClass, name: string, isStatic: boolean): Definition {
    return cached(isStatic ? owner.statics : owner.members, name, () => new Definition(this, name, { class: owner }));
  }

  /** An assignment to `self.name` adds the field. */
  private noteField(name: ast.Name, site: Site): void {
    const assignment = assignmentTo(site);
    const owner = assignment && this.classAround(site);
    if (assignment === undefined || owner === undefined) return;
    const definition = owner.statics.get(name.name) ?? this.memberOf(owner, name.name, false);
    if (definition.first) definition.assignments.push(assignment);
    else definition.declarations.push({ kind: 'field', name, value: assignment.value, site });
  }
}
