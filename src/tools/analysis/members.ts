// What may follow a dot, for each shape of value.

import { library } from '../../library';
import { cached } from '../../vm/cached';
import { ClassSpec, ConstantSpec } from '../../vm/declare/specs';
import { Builtin, UserClass, type Meaning } from './definition';
import type { Program } from './program';
import type { Class, Shape } from './shape';

/** Members by name, the nearest class first. */
export type MemberTable = Pick<ReadonlyMap<string, Meaning>, 'get' | 'keys'>;

/** A class and its ancestors, as far as they are known. */
export interface Lineage {
  readonly classes: readonly Class[];
  readonly isWhole: boolean;
}

/** This also ends a cycle. */
const MOST_ANCESTORS = 50;

function builtinTable(owner: string, specs: ReadonlyMap<string, Builtin['spec']>): MemberTable {
  return {
    keys: () => specs.keys(),
    get(name) {
      const spec = specs.get(name);
      return spec && new Builtin(owner, name, spec);
    },
  };
}

const nativeFields = new WeakMap<ClassSpec, Map<string, ConstantSpec>>();

/** They have no documentation, and nothing is known of what they will hold. */
function fieldsOf(of: ClassSpec): Map<string, ConstantSpec> {
  const specOf = (name: string): ConstantSpec => new ConstantSpec([...of.path, name], { doc: '', value: () => null });
  const names = Object.keys(of.declaration.fields ?? {});
  return cached(nativeFields, of, () => new Map(names.map((name) => [name, specOf(name)])));
}

function tableOf(of: Class, side: 'class' | 'instance'): MemberTable {
  if (of instanceof UserClass) return side === 'class' ? of.statics : of.members;
  return builtinTable(
    of.path.filter(Boolean).join('.'),
    side === 'class' ? of.statics : new Map<string, Builtin['spec']>([...fieldsOf(of), ...of.methods]),
  );
}

export class Members {
  private extensionList: UserClass[] | undefined;

  constructor(
    private readonly program: Program,
    /** The class that the other one inherits from or extends. */
    private readonly baseOf: (derived: UserClass) => Class | undefined,
  ) {}

  lineage(of: Class): Lineage {
    const classes = [of];
    for (let last = of; ; classes.push(last)) {
      if (last instanceof ClassSpec ? !last.declaration.parent : !last.node.superclass)
        return { classes, isWhole: true };
      const parent = last instanceof ClassSpec ? last.declaration.parent : this.baseOf(last);
      if (parent === undefined || classes.length > MOST_ANCESTORS) return { classes, isWhole: false };
      last = parent;
    }
  }

  tables(shape: Shape): MemberTable[] {
    switch (shape.kind) {
      case 'module':
        return [this.program.namesOf(shape.module).meanings];
      case 'type':
        return [...this.extensionsOf(shape.type), builtinTable(shape.type, library.methodsOf(shape.type))];
      case 'class':
        return this.lineage(shape.of).classes.map((of) => tableOf(of, 'class'));
      case 'instance':
        return this.lineage(shape.of).classes.flatMap((of) => [...this.extensionsOf(of), tableOf(of, 'instance')]);
      default:
        return [];
    }
  }

  find(shape: Shape, name: string): Meaning | undefined {
    for (const table of this.tables(shape)) {
      const found = table.get(name);
      if (found !== undefined) return shape.kind === 'module' ? this.program.originOf(found) : found;
    }
    return undefined;
  }

  names(shape: Shape): string[] {
    return [...new Set(this.tables(shape).flatMap((table) => [...table.keys()]))];
  }

  /** The nearest ancestor's. */
  constructorOf(of: Class): Meaning | undefined {
    const found = this.lineage(of).classes.map((ancestor) => tableOf(ancestor, 'instance').get(ancestor.name));
    return found.find((meaning) => meaning instanceof Builtin || meaning?.first?.kind === 'method');
  }

  /** An extension in any file of a program reaches all of it. */
  private extensionsOf(target: Class | string): MemberTable[] {
    this.extensionList ??= this.program.workspace.files.flatMap((file) =>
      [...file.classes.values()].filter(({ node }) => node.extending),
    );
    const extendsIt = (extension: UserClass): boolean =>
      typeof target === 'string' ? extension.node.extending?.name === target : this.baseOf(extension) === target;
    return this.extensionList.filter(extendsIt).map(({ members }) => members);
  }
}
