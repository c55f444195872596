// What kind of value an expression has, as far as its text tells.

import type * as ast from '../../parser/ast';
import type { ClassSpec, FunctionSpec } from '../../vm/declare/specs';
import type { BuiltinType } from '../../vm/values/value';
import type { UserClass } from './definition';
import type { Module } from './program';
import type { SourceFile } from './source-file';

export type Class = UserClass | ClassSpec;

export interface ModuleShape {
  readonly kind: 'module';
  readonly module: Module;
  /** Calling it calls its member of this name. */
  readonly name: string;
}

export interface FunctionShape {
  readonly kind: 'function';
  readonly file: SourceFile;
  readonly node: ast.FunctionLiteral;
}

export interface NativeShape {
  readonly kind: 'native';
  readonly spec: FunctionSpec;
}

export interface ClassShape {
  readonly kind: 'class' | 'instance';
  readonly of: Class;
}

export interface TypeShape {
  readonly kind: 'type';
  readonly type: BuiltinType;
  /** The dictionary as it was first written. */
  readonly written?: { readonly file: SourceFile; readonly node: ast.DictLiteral };
}

export type Shape = ModuleShape | FunctionShape | NativeShape | ClassShape | TypeShape;

export const ofType = (type: BuiltinType): TypeShape => ({ kind: 'type', type });

export const isOfType = (shape: Shape | undefined, type: BuiltinType): boolean =>
  shape?.kind === 'type' && shape.type === type;
