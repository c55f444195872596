// What may be typed at the cursor.

import { CompletionItemKind as Kind, type CompletionItem } from 'vscode-languageserver';
import { endsInCode, isAny } from '../../lexer/half-typed';
import * as t from '../../lexer/tokens';
import { library } from '../../library';
import type * as ast from '../../parser/ast';
import { ClassSpec, FunctionSpec, ModuleSpec } from '../../vm/declare/specs';
import { Builtin, type DeclarationKind, type Meaning } from '../analysis/definition';
import type { Shape } from '../analysis/shape';
import { isAt, isSelf } from '../analysis/tree';
import { possibleOwners } from './candidates';
import type { Cursor } from './cursor';

export interface Suggestion extends Pick<CompletionItem, 'label' | 'kind'> {
  readonly meaning?: Meaning;
}

const KINDS: Readonly<Record<DeclarationKind, Kind>> = {
  variable: Kind.Variable,
  parameter: Kind.Variable,
  'loop variable': Kind.Variable,
  error: Kind.Variable,
  import: Kind.Variable,
  function: Kind.Function,
  class: Kind.Class,
  field: Kind.Field,
  method: Kind.Method,
  module: Kind.Module,
};

function kindOf(meaning: Meaning): Kind {
  if (!(meaning instanceof Builtin)) return KINDS[meaning.first?.kind ?? 'variable'];
  const { spec } = meaning;
  if (spec instanceof FunctionSpec) return spec.plain ? Kind.Function : Kind.Method;
  return spec instanceof ClassSpec ? Kind.Class : spec instanceof ModuleSpec ? Kind.Module : Kind.Constant;
}

const suggest = (label: string, meaning: Meaning | undefined): Suggestion => ({
  label,
  meaning,
  kind: meaning && kindOf(meaning),
});

/** It reads from the start of the line only, so that a mistake further up does not count. */
function isInCode({ file, offset }: Cursor): boolean {
  const start = file.tokens.slice(0, file.tokensBefore(offset)).findLast(({ startsLine }) => startsLine)?.startOffset;
  const text = file.source.text.slice(start, offset);
  return endsInCode('{'.repeat(text.split('}').length) + text);
}

function modules({ file, inference: { program } }: Cursor, typed: string): Suggestion[] {
  const head = typed.slice(0, typed.lastIndexOf('.') + 1);
  const members = [...(library.module(head.slice(0, -1))?.members.values() ?? [])];
  const submodules = members.flatMap((member) => (member instanceof ModuleSpec ? member.name : []));
  // The finder looks beside the last part of a path, so there has to be one.
  const paths = [...library.moduleNames, ...submodules, ...program.locator.alternatives(`${head}_`, file.path)];
  return paths.flatMap((path) => (path.startsWith(head) ? { label: path.slice(head.length), kind: Kind.Module } : []));
}

function membersOf({ inference: { members } }: Cursor, owner: Shape): Suggestion[] {
  const entries = owner.kind === 'type' ? (owner.written?.node.entries ?? []) : [];
  const keys = entries.flatMap(({ key }) =>
    key.kind === 'literal' ? { label: String(key.value), kind: Kind.Field } : [],
  );
  const classNames = owner.kind === 'instance' ? members.lineage(owner.of).classes.map(({ name }) => name) : [];
  const names = members.names(owner).filter((name) => !classNames.includes(name));
  return [...keys, ...names.map((name) => suggest(name, members.find(owner, name)))];
}

function selectable(cursor: Cursor, node: ast.Import): Suggestion[] {
  const module = cursor.inference.program.moduleOf(node, cursor.file);
  return module ? membersOf(cursor, { kind: 'module', module, name: node.name.name }) : [];
}

function afterDot(cursor: Cursor, dot: t.Token): Suggestion[] {
  const { file, inference } = cursor;
  const following = file.mentions.filter(({ name, definition }) => !definition && name.start > dot.startOffset);
  const site = following.sort((a, b) => a.name.start - b.name.start).at(0)?.site;
  const owner = site && inference.ownerAt(file, site);
  const offered = (owner ? [owner] : possibleOwners(cursor)).flatMap((shape) => membersOf(cursor, shape));
  const seesPrivate = owner !== undefined && (!isAt(site, 'member') || isSelf(site.node.object));
  return offered.filter(({ label }) => seesPrivate || !label.startsWith('_'));
}

function inScope({ file, offset, inference: { program } }: Cursor): Suggestion[] {
  const locals = file.localsAt(offset).map((local) => suggest(local.name, local));
  const others = [...program.namesOf(file).meanings, ...program.builtinsFor(file)];
  return [
    ...locals.reverse(),
    ...others.map(([name, meaning]) => suggest(name, program.originOf(meaning))),
    ...t.keywords().map((label) => ({ label, kind: Kind.Keyword })),
  ];
}

function suggestions(cursor: Cursor): Suggestion[] {
  const { file, offset } = cursor;
  const line = file.source.text.slice(file.source.text.lastIndexOf('\n', offset - 1) + 1, offset);
  const path = /\bimport\s+([\w.]*)$/.exec(line)?.[1];
  if (path !== undefined) return modules(cursor, path);
  const imported = file.imports.findLast(({ path }) => path.end < offset);
  if (imported && /^\s*\{[\w\s,]*$/.test(file.source.text.slice(imported.path.end, offset)))
    return selectable(cursor, imported);
  const before = file.tokensBefore(offset - (/(?<!\w)\w*$/.exec(line)?.[0].length ?? 0));
  const [owner, previous] = [before - 2, before - 1].map((index) => (index < 0 ? undefined : file.tokens[index]));
  if (previous && isAny(previous, t.Dot)) return isAny(owner, t.NumberLiteral) ? [] : afterDot(cursor, previous);
  return isAny(previous, t.Var, t.Def, t.Class, t.As, t.For) ? [] : inScope(cursor);
}

/** Of several with one name, the first hides the rest. */
export function complete(cursor: Cursor): Suggestion[] {
  const seen = new Set<string>();
  const offered = isInCode(cursor) ? suggestions(cursor) : [];
  return offered.filter(({ label }) => t.isWord(label) && !seen.has(label) && seen.add(label));
}
