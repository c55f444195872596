// The files of a workspace at one moment, joined by their imports.

import type * as ast from '../../parser/ast';
import { cached } from '../../vm/cached';
import { ModuleSpec } from '../../vm/declare/specs';
import { isImportedByStar } from '../../vm/modules';
import { builtinModule, builtinsFor, builtinsOf } from './builtins';
import { Builtin, Definition, type Meaning } from './definition';
import { Locator } from './locator';
import { SourceFile } from './source-file';
import { isAt } from './tree';
import type { Workspace } from './workspace';

export type Module = SourceFile | ModuleSpec;

/** The top-level names of a module. */
export interface Names {
  readonly meanings: ReadonlyMap<string, Meaning>;
  /** There may be more: the file does not parse, or takes all the names of a module that cannot be read. */
  readonly isOpen: boolean;
}

const UNKNOWN: Names = { meanings: new Map(), isOpen: true };

const isModule = (meaning: Meaning): boolean =>
  meaning instanceof Builtin ? meaning.spec instanceof ModuleSpec : meaning.first?.kind === 'module';

export class Program {
  readonly locator = new Locator();
  private readonly files = new Map<string, { readonly file?: SourceFile }>();
  private readonly imported = new Map<SourceFile, SourceFile[]>();
  private readonly builtins = new Map<SourceFile, ReadonlyMap<string, Builtin>>();
  private readonly names = new Map<Module, Names>();

  constructor(readonly workspace: Workspace) {}

  /** As at run time, a file wins over the library. */
  moduleOf({ path }: ast.Import, importer: SourceFile): Module | undefined {
    const found = this.locator.locate(path.name, importer.path);
    if (found === undefined) return builtinModule(path.name);
    return cached(this.files, found, () => ({ file: this.workspace.find(found) })).file;
  }

  filesImportedBy(file: SourceFile): SourceFile[] {
    const modules = (): (Module | undefined)[] => file.imports.map((node) => this.moduleOf(node, file));
    return cached(this.imported, file, () => modules().filter((module) => module instanceof SourceFile));
  }

  /** The files, and all that their imports lead to. */
  reachedFrom(files: Iterable<SourceFile>): Set<SourceFile> {
    const reached = new Set(files);
    for (const file of reached) for (const next of this.filesImportedBy(file)) reached.add(next);
    return reached;
  }

  namesOf(module: Module | undefined): Names {
    if (module === undefined) return UNKNOWN;
    const known = this.names.get(module);
    if (known !== undefined) return known;
    // What a cycle of imports finds when it comes back here.
    this.names.set(module, UNKNOWN);
    const names =
      module instanceof ModuleSpec
        ? { meanings: builtinsOf(module.name, module.members), isOpen: false }
        : this.gather(module);
    this.names.set(module, names);
    return names;
  }

  /** What the file's `import ... { * }` bring in. */
  starredIn(file: SourceFile): Names {
    const sources = file.imports.flatMap((node) =>
      node.selection === 'all' ? this.namesOf(this.moduleOf(node, file)) : [],
    );
    const entries = sources.flatMap(({ meanings }) => [...meanings]);
    return {
      meanings: new Map(entries.filter(([name, meaning]) => isImportedByStar(name, isModule(meaning)))),
      isOpen: sources.some(({ isOpen }) => isOpen),
    };
  }

  builtinsFor(file: SourceFile): ReadonlyMap<string, Builtin> {
    return cached(this.builtins, file, () => builtinsFor(file));
  }

  /** What a variable stands for in the end: itself, or what it was imported from, or a built-in. */
  origin(variable: Definition): Meaning | undefined {
    const passed = new Set<Meaning>();
    let meaning: Meaning | undefined = variable;
    while (meaning instanceof Definition && !passed.has(meaning)) {
      passed.add(meaning);
      meaning = this.sourceOf(meaning);
    }
    return meaning;
  }

  originOf(meaning: Meaning | undefined): Meaning | undefined {
    return meaning instanceof Definition ? this.origin(meaning) : meaning;
  }

  private sourceOf(variable: Definition): Meaning | undefined {
    const { file, name, first } = variable;
    if (first === undefined) return this.namesOf(file).meanings.get(name) ?? this.builtinsFor(file).get(name);
    if (first.kind !== 'import' || !isAt(first.site, 'import')) return variable;
    return this.namesOf(this.moduleOf(first.site.node, file)).meanings.get(name) ?? variable;
  }

  private gather(file: SourceFile): Names {
    const starred = this.starredIn(file);
    const own = [...file.globals].filter(([, { first }]) => first !== undefined);
    return { meanings: new Map([...starred.meanings, ...own]), isOpen: starred.isOpen || file.mistakes.length > 0 };
  }
}
