// `.help name`, from the library's own declarations.

import { scan } from '../../lexer/tokenize';
import { flatten, GLOBALS, helpOf, topic, TOPICS, type Entry } from '../../library/catalog';
import { library } from '../../library';
import type { SpecPath } from '../../vm/declare/specs';
import { memberNames } from '../../vm/members';
import { didYouMean } from '../../vm/suggest';
import { BladeClass, Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { BoundMethod, NativeFunction, NativeMethod } from '../../vm/values/function';
import { Module } from '../../vm/values/module';
import { builtinTypeOf, isFunction, typeName, type Value } from '../../vm/values/value';
import { valueAtEnd } from './inspection';
import { inColumns, wrapped } from './layout';
import type { Session } from './session';

const MODULES = 'modules';
const INDENT = '  ';

function entriesOf(...topics: string[]): Entry[] {
  return [...new Set(topics)].flatMap((name) => topic(name) ?? []).flatMap(flatten);
}

/** Only the module that the name starts with is loaded. `file` and `bytes` are both functions and types. */
function entriesNamed(name: string): Entry[] {
  const found = entriesOf(GLOBALS, name.split('.')[0]).filter((entry) => entry.name === name);
  return found.length > 0 ? found : entriesOf(name).slice(0, 1);
}

/** The names that may be what is being typed after `.help`. */
export function helpNames(typed: string): string[] {
  return [MODULES, ...TOPICS, ...entriesOf(GLOBALS, typed.split('.')[0]).map(({ name }) => name)];
}

/** A global's path starts with a module that has no name. */
function nameAt(path: SpecPath | undefined): string | undefined {
  return path?.filter((part) => part !== '').join('.');
}

/** The library's name for the value, or for its type. */
function libraryName(value: Value): string | undefined {
  if (value instanceof BoundMethod && value.method instanceof NativeMethod) return nameAt(value.method.spec.path);
  if (value instanceof NativeFunction || value instanceof BladeClass) return nameAt(value.spec?.path);
  if (value instanceof Instance) return libraryName(value.class);
  return value instanceof Module ? value.namespace.spec?.name : builtinTypeOf(value);
}

function describeEntry(entry: Entry): string {
  const [{ heading, text, sample }, { members }] = [helpOf(entry), entry];
  const paragraphs = [`${heading}\n${wrapped(text, INDENT)}`];
  if (sample !== undefined) paragraphs.push(sample.replace(/^/gm, INDENT));
  if (members.length > 0) paragraphs.push(inColumns(members.map((member) => member.name.replace(/.*\./, ''))));
  return paragraphs.join('\n\n');
}

/** For what the user has declared, which has no documentation. */
function describeValue({ vm }: Session, name: string, value: Value): string {
  const isShown = isFunction(value) || value instanceof BladeClass || value instanceof Module;
  const inherited = value instanceof BladeClass ? [...value.methods.keys()] : [];
  const members = [...memberNames(vm, value), ...inherited].filter((member) => !member.startsWith('_'));
  const heading = `${name}: ${isShown ? display(value) : typeName(value)}`;
  return members.length === 0 ? heading : `${heading}\n\n${inColumns(members)}`;
}

function describe(session: Session, name: string): string[] {
  if (name === MODULES) return [inColumns(library.moduleNames)];
  const named = entriesNamed(name);
  if (named.length > 0) return named.map(describeEntry);
  const { tokens } = scan(name);
  const [owner, value] = [tokens.slice(0, -2), tokens].map((part) => valueAtEnd(session, part));
  const asMember = entriesNamed(`${libraryName(owner) ?? ''}.${tokens.at(-1)?.image ?? ''}`);
  const known = asMember.length > 0 ? asMember : entriesNamed(libraryName(value) ?? '');
  if (known.length > 0 || value === undefined) return known.map(describeEntry);
  return [describeValue(session, name, value)];
}

export function explain(session: Session, typed: string): void {
  const name = typed.replace(/\(\)$/, '');
  const descriptions = describe(session, name);
  if (descriptions.length > 0) return session.print(descriptions.join('\n\n'));
  const all = entriesOf(...TOPICS);
  const members = all.filter((entry) => entry.name.endsWith(`.${name}`));
  if (members.length === 1) return session.print(describeEntry(members[0]));
  if (members.length > 1)
    return session.print(`Several have that name:\n${inColumns(members.map((entry) => entry.name))}`);
  const hint = didYouMean(
    name,
    all.map((entry) => entry.name),
  );
  session.complain(`there is no help for ${name}; ${hint ?? 'try .help globals or .help modules'}`);
}
