// How a name is shown: its heading in code, and its documentation.

import { basename } from 'node:path';
import { describeParam, entryOf, helpOf, type Entry } from '../../library/catalog';
import type * as ast from '../../parser/ast';
import { ModuleSpec } from '../../vm/declare/specs';
import { Builtin, type Declaration, type Definition, type Meaning } from '../analysis/definition';
import type { Inference } from '../analysis/inference';
import type { Module } from '../analysis/program';
import type { Shape } from '../analysis/shape';
import { isAt } from '../analysis/tree';
import { commentAbove, headComment } from './comments';

export interface Description {
  /** As Blade code. */
  readonly heading: string;
  /** As Markdown. */
  readonly doc: string;
}

export interface Signature {
  readonly name: string;
  readonly params: readonly string[];
  readonly variadic: boolean;
  readonly doc: string;
}

const fenced = (code: string): string => `\`\`\`blade\n${code}\n\`\`\``;

export const asMarkdown = ({ heading, doc }: Description): string =>
  `${fenced(heading)}\n\n${doc}`.trim().toWellFormed();

export function paramsOf({ params, variadic }: ast.Parameters): string[] {
  return params.map(({ name }, index) => (variadic && index === params.length - 1 ? '...' : name));
}

function describeEntry(entry: Entry): Description {
  const { heading, text, sample } = helpOf(entry);
  return { heading, doc: sample === undefined ? text : `${text}\n\n${fenced(sample)}` };
}

export function describeModule(module: Module): Description {
  if (module instanceof ModuleSpec) return describeEntry(entryOf('', module.name, module));
  return { heading: `module ${basename(module.path)}`, doc: headComment(module) };
}

function typeNameOf(shape: Shape | undefined): string | undefined {
  return shape?.kind === 'type' ? shape.type : shape?.kind === 'instance' ? shape.of.name : undefined;
}

function headingOf(inference: Inference, definition: Definition, { kind, site, value, isStatic }: Declaration): string {
  const { name, home, file } = definition;
  const named = `${isStatic ? 'static ' : ''}${home.class ? `${home.class.name}.` : ''}${name}`;
  if (value?.kind === 'function') return `${kind === 'function' ? 'def ' : ''}${named}(${paramsOf(value).join(', ')})`;
  if (kind === 'class' && isAt(site, 'class'))
    return `class ${name}${site.node.superclass ? ` < ${site.node.superclass.name.name}` : ''}`;
  const spelled =
    value?.kind === 'literal' && definition.assignments.length === 0
      ? file.source.text.slice(value.start, value.end)
      : '';
  const type = typeNameOf(inference.shapeOfMeaning(definition));
  const detail = /^.{1,60}$/.test(spelled) ? ` = ${spelled}` : type === undefined ? '' : `: ${type}`;
  return `${kind === 'variable' ? 'var' : `(${kind})`} ${named}${detail}`;
}

export function describe(inference: Inference, meaning: Meaning): Description {
  if (meaning instanceof Builtin) return describeEntry(entryOf(meaning.owner, meaning.name, meaning.spec));
  const { first, file, name } = meaning;
  if (first === undefined) return { heading: name, doc: '' };
  const shape = first.kind === 'module' ? inference.shapeOfMeaning(meaning) : undefined;
  if (shape?.kind === 'module') return describeModule(shape.module);
  const hasOwnLine = !['parameter', 'loop variable', 'error'].includes(first.kind);
  return { heading: headingOf(inference, meaning, first), doc: hasOwnLine ? commentAbove(file, first.name.start) : '' };
}

export function signatureOf(inference: Inference, callee: Shape | undefined): Signature | undefined {
  switch (callee?.kind) {
    case 'native': {
      const { name, params, variadic, doc } = callee.spec;
      return { name, params: params.map(describeParam), variadic, doc };
    }
    case 'function': {
      const { file, node } = callee;
      return { name: node.name, params: paramsOf(node), variadic: node.variadic, doc: commentAbove(file, node.start) };
    }
    case 'class': {
      const inherited = signatureOf(inference, inference.shapeOfMeaning(inference.members.constructorOf(callee.of)));
      return { params: [], variadic: false, doc: '', ...inherited, name: callee.of.name };
    }
    default:
      return undefined;
  }
}
