// What a name can stand for: something that a file declares, or a part of the library.

import type { Local } from '../../compiler/resolver';
import type * as ast from '../../parser/ast';
import type { MemberSpec } from '../../vm/declare/specs';
import type { SourceFile } from './source-file';
import type { Site } from './tree';

export type DeclarationKind =
  | 'variable'
  | 'parameter'
  | 'loop variable'
  | 'error'
  | 'function'
  | 'class'
  | 'field'
  | 'method'
  | 'module'
  | 'import';

export interface Declaration {
  readonly kind: DeclarationKind;
  readonly name: ast.Name;
  /** The statement, function or assignment that makes it. */
  readonly site: Site;
  readonly value?: ast.Expression;
  readonly isStatic?: boolean;
}

/** A variable, or a member of a class. A name that a file uses and never declares has one without declarations. */
export class Definition {
  readonly declarations: Declaration[] = [];
  readonly assignments: ast.Assign[] = [];
  /** Of a variable. */
  readonly reads: Site[] = [];

  constructor(
    readonly file: SourceFile,
    readonly name: string,
    /** With neither, it belongs to the module. */
    readonly home: { readonly local?: Local; readonly class?: UserClass } = {},
  ) {}

  get first(): Declaration | undefined {
    return this.declarations.at(0);
  }
}

export class UserClass {
  /** With the fields that its methods assign to `self`. */
  readonly members = new Map<string, Definition>();
  readonly statics = new Map<string, Definition>();

  constructor(
    readonly file: SourceFile,
    readonly node: ast.Class,
  ) {}

  get name(): string {
    return this.node.name.name;
  }
}

export class Builtin {
  constructor(
    /** Its module, class or type. A global's is empty. */
    readonly owner: string,
    readonly name: string,
    readonly spec: MemberSpec,
  ) {}
}

export type Meaning = Definition | Builtin;

/** The same for two meanings that are one thing. */
export const identityOf = (meaning: Meaning): object => (meaning instanceof Builtin ? meaning.spec : meaning);

/** A place where a name is written. */
export interface Mention {
  readonly name: ast.Name;
  /** The name itself where it is used as a variable, or else the node that it is a part of. */
  readonly site: Site;
  /** Absent after a dot, where the meaning depends on the object. */
  readonly definition?: Definition;
}
