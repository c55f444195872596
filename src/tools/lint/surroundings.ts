// What the other files of a program may have done, which keeps a check from being sure. Each answer is worked out only
// if it is asked for, and that is when something already looks wrong.

import type * as ast from '../../parser/ast';
import { cached } from '../../vm/cached';
import type { Program } from '../analysis/program';
import type { SourceFile } from '../analysis/source-file';
import { assignmentTo, isAt } from '../analysis/tree';

const textOf = (node: ast.Expression | undefined): string | undefined =>
  node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;

function lastName(node: ast.Expression | undefined): string | undefined {
  return node?.kind === 'member' ? node.member.name : node?.kind === 'name' ? node.name : undefined;
}

/** Stands for a name that is computed. */
const ANY_NAME = '*';

interface Deeds {
  /** Given to `reflect.set_global`. */
  readonly globals: Set<string>;
  /** Declared in a class, or assigned after a dot. */
  readonly members: Set<string>;
}

function findDeeds(file: SourceFile): Deeds {
  const deeds: Deeds = { globals: new Set(), members: new Set() };
  for (const site of file.sites) {
    if (isAt(site, 'class')) for (const { name } of site.node.members) deeds.members.add(name.name);
    if (isAt(site, 'member') && assignmentTo(site)) deeds.members.add(site.node.member.name);
    if (!isAt(site, 'call')) continue;
    const { callee, args } = site.node;
    if (lastName(callee) === 'set_global')
      deeds.globals.add((args.length > 1 ? textOf(args[1]) : lastName(args[0])) ?? ANY_NAME);
    if (lastName(callee) === 'set_prop') deeds.members.add(textOf(args[1]) ?? ANY_NAME);
  }
  return deeds;
}

const deedsByFile = new WeakMap<SourceFile, Deeds>();
const deedsOf = (file: SourceFile): Deeds => cached(deedsByFile, file, () => findDeeds(file));

export class Surroundings {
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly program: Program) {}

  mayBeGlobal(name: string, file: SourceFile): boolean {
    return this.mayBeAdded('globals', name, file);
  }

  mayBeMember(name: string, file: SourceFile): boolean {
    return this.mayBeAdded('members', name, file);
  }

  isImported(file: SourceFile): boolean {
    const { program } = this;
    const stem = /(\w*)(\.\w*)?$/.exec(file.path)?.[1] ?? '';
    const importsIt = (other: SourceFile): boolean =>
      other.imports.some((node) => node.path.name.endsWith(stem) && program.moduleOf(node, other) === file);
    return cached(this.answers, `imported ${file.path}`, () => program.workspace.files.some(importsIt));
  }

  /** A name that is written out counts from any file, but a computed one only from those that this one imports. */
  private mayBeAdded(kind: keyof Deeds, name: string, file: SourceFile): boolean {
    const { program, answers } = this;
    const adds = (added: string) => (other: SourceFile) => deedsOf(other)[kind].has(added);
    return (
      cached(answers, `${kind} ${name}`, () => program.workspace.files.some(adds(name))) ||
      cached(answers, `${kind} in ${file.path}`, () => [...program.reachedFrom([file])].some(adds(ANY_NAME)))
    );
  }
}
