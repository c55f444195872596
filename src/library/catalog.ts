// Everything that the library declares, as entries of documentation. The REPL's help, the reference pages and the
// tests of the examples all read this.

import type { Param } from '../vm/declare/params';
import { ClassSpec, FunctionSpec, ModuleSpec, type Documented, type MemberSpec } from '../vm/declare/specs';
import { exceptionClasses } from '../vm/exceptions';
import { display } from '../vm/values/display';
import { BUILTIN_TYPES } from '../vm/values/value';
import { library } from '.';

export interface Entry extends Documented {
  readonly kind: 'module' | 'type' | 'class' | 'function' | 'constant';
  /** As `.help` takes it, such as `os.exec` or `list.append`. */
  readonly name: string;
  readonly signature: string;
  /** The permissions that it needs. */
  readonly needs: readonly string[];
  readonly members: readonly Entry[];
}

export const GLOBALS = 'globals';

function spell(value: Parameters<typeof display>[0]): string {
  return typeof value === 'string' ? `'${JSON.stringify(value).slice(1, -1)}'` : display(value);
}

export function describeParam({ name, type, traits: { presence, fallback } }: Param): string {
  const typed = type === 'any' ? '' : `: ${type}`;
  if (presence === 'rest') return `...${name}${typed}`;
  if (presence === 'required') return name + typed;
  return fallback === undefined ? `${name}?${typed}` : `${name}${typed} = ${spell(fallback)}`;
}

function documentationOf({ doc, example, isAddition }: Documented): Documented {
  return { doc: isAddition ? `${doc} Only in blade-ts.` : doc, example };
}

export function entryOf(owner: string, member: string, spec: MemberSpec, modifier = ''): Entry {
  const name = owner === '' ? member : `${owner}.${member}`;
  if (spec instanceof FunctionSpec) {
    const signature = `${modifier}${member}(${spec.params.map(describeParam).join(', ')})`;
    return {
      kind: 'function',
      name,
      signature,
      ...documentationOf(spec),
      needs: spec.needs ? [spec.needs] : [],
      members: [],
    };
  }
  const common = { name, ...documentationOf(spec.declaration), needs: [], members: [] };
  if (spec instanceof ModuleSpec) {
    // A part of a module does not repeat what the module itself declares.
    const members = [...spec.members]
      .filter(([, innerSpec]) => !('path' in innerSpec) || innerSpec.path[0] !== owner)
      .map(([inner, innerSpec]) => entryOf(name, inner, innerSpec));
    return {
      ...common,
      kind: 'module',
      signature: `module ${name}`,
      needs: spec.declaration.needs,
      members: members.filter(isPublic),
    };
  }
  if (spec instanceof ClassSpec) {
    const { parent } = spec.declaration;
    const members = [
      ...Array.from(spec.methods, ([method, methodSpec]) => entryOf(name, method, methodSpec)),
      ...Array.from(spec.statics, ([field, fieldSpec]) => entryOf(name, field, fieldSpec, 'static ')),
    ];
    return {
      ...common,
      kind: 'class',
      signature: `class ${member}${parent ? ` < ${parent.name}` : ''}`,
      members: members.filter(isPublic),
    };
  }
  const { value } = spec.declaration;
  return {
    ...common,
    kind: 'constant',
    signature: typeof value === 'function' ? member : `${member} = ${spell(value)}`,
  };
}

function isPublic({ name }: Entry): boolean {
  return !/(^|\.)_[^.]*$/.test(name);
}

export const TOPICS: readonly string[] = [GLOBALS, ...BUILTIN_TYPES, ...library.moduleNames];

/** One of `TOPICS`. */
export function topic(name: string): Entry | undefined {
  const heading = { kind: 'type', name, signature: name, needs: [] } as const;
  if (name === GLOBALS) {
    const members = [...library.globals.members, ...exceptionClasses].map(([member, spec]) =>
      entryOf('', member, spec),
    );
    return { ...heading, doc: 'The functions and classes that every script has.', members };
  }
  const type = BUILTIN_TYPES.find((known) => known === name);
  if (type !== undefined) {
    const members = Array.from(library.methodsOf(type), ([member, spec]) => entryOf(type, member, spec));
    return { ...heading, doc: `The methods of every ${type}.`, members };
  }
  const module = library.module(name);
  return module && entryOf('', name, module);
}

/** The entry as help shows it: its full name in its signature, what it needs, and its example with the result as a comment. */
export function helpOf({ kind, name, signature, doc, needs, example }: Entry): {
  heading: string;
  text: string;
  sample?: string;
} {
  const owner = kind === 'function' || kind === 'constant' ? name.slice(0, name.lastIndexOf('.') + 1) : '';
  const permissions = needs.length === 0 ? '' : ` Needs the permission ${needs.join(' and ')}.`;
  return {
    heading: signature.replace(/^(static )?/, `$&${owner}`),
    text: doc + permissions,
    sample: example && `${example[0]}\n${example[1].replace(/^/gm, '# ')}`,
  };
}

/** The entry and everything under it. */
export function flatten(entry: Entry): Entry[] {
  return [entry, ...entry.members.flatMap(flatten)];
}
