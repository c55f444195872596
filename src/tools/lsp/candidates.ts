// What a member may be when nothing is known of the object before its dot.

import { ClassSpec, ModuleSpec } from '../../vm/declare/specs';
import { BUILTIN_TYPES } from '../../vm/values/value';
import { identityOf, type Meaning } from '../analysis/definition';
import type { Program } from '../analysis/program';
import { ofType, type Class, type Shape } from '../analysis/shape';
import type { SourceFile } from '../analysis/source-file';
import type { Cursor } from './cursor';

/** The classes of the library's modules that the file imports. */
export function libraryClassesIn(program: Program, file: SourceFile): ClassSpec[] {
  return file.imports
    .map((node) => program.moduleOf(node, file))
    .flatMap((module) => (module instanceof ModuleSpec ? [...module.members.values()] : []))
    .filter((member) => member instanceof ClassSpec);
}

/** Instances of the classes that the file can know of, and then the built-in types. */
export function possibleOwners({ file, inference: { program } }: Cursor): Shape[] {
  const declared = [...program.reachedFrom([file])].flatMap(({ classes }) => [...classes.values()]);
  const classes: Class[] = [...declared, ...libraryClassesIn(program, file)];
  return [...classes.map((of): Shape => ({ kind: 'instance', of })), ...BUILTIN_TYPES.map(ofType)];
}

/** The meaning of the name at the cursor, or else every meaning that it may have. */
export function meaningsAt(cursor: Cursor): Meaning[] {
  const { file, offset, inference } = cursor;
  const mention = file.mentionAt(offset);
  if (mention === undefined) return [];
  const meaning = inference.meaningOf(file, mention);
  if (meaning !== undefined) return [meaning];
  if (mention.definition !== undefined || inference.ownerAt(file, mention.site) !== undefined) return [];
  const found = possibleOwners(cursor).flatMap((owner) => inference.members.find(owner, mention.name.name) ?? []);
  return [...new Map(found.map((one) => [identityOf(one), one])).values()];
}
