// Hints for a name that does not exist: Blade's way, if the name is a habit from another language, or else the nearest
// known name. They need no VM, so a tool can give the same hints as a run.

import { DIVISION } from '../../lexer/habits/advice';
import type { Excerpt } from '../../lexer/source';
import { didYouMean, nearest } from '../suggest';
import { METHODS, METHODS_OF_ALL } from './methods';
import { MODULE_MEMBERS, MODULES } from './modules';
import { LONE_WORDS, NAMES } from './names';
import { lookUp } from './table';

/** The line of source on each side of a name. `excerpt` gives it. */
type Line = Pick<Excerpt, 'before' | 'after'>;

export interface NameContext {
  /** It tells `count(list)` from a variable `count`. Without it, any use of the name counts as the habit. */
  readonly line?: Line;
  /** What could be imported. */
  readonly moduleNames?: readonly string[];
}

export interface MemberContext {
  readonly isCalled?: boolean;
}

/** `indexOf`, `IndexOf` and `indexof` are all `index_of`. */
function respelled(name: string, known: readonly string[]): string | undefined {
  const plain = (word: string): string => word.replace(/(?<=[^_])_(?=[^_])/g, '').toLowerCase();
  const wanted = plain(name);
  return known.find((candidate) => candidate !== name && plain(candidate) === wanted);
}

/** A habit's word can also be a slip from a name that exists, and then the hint gives both. */
function chosen(name: string, known: readonly string[], habit: string | undefined, suffix = ''): string | undefined {
  const same = respelled(name, known);
  if (habit === undefined)
    return same === undefined ? didYouMean(name, known, suffix) : `did you mean ${same}${suffix}?`;
  const near = same ?? (name.length > 3 ? nearest(name, known, 1) : undefined);
  return near === undefined || habit.includes(near) ? habit : `did you mean ${near}${suffix}? If not, ${habit}`;
}

function habitOfName(name: string, line: Line | undefined): string | undefined {
  if (line === undefined) return lookUp(NAMES, name, `${name}()`, `${name}.`) ?? lookUp(LONE_WORDS, name);
  if (/^\s*\(/.test(line.after)) return lookUp(NAMES, `${name}()`, name);
  const member = /^\.\w+/.exec(line.after)?.[0];
  if (member !== undefined) return lookUp(NAMES, name + member, `${name}.`, name);
  const standsAlone = /(^|[;{}])$/.test(line.before.trimEnd()) && /^\s*($|[;}#])/.test(line.after);
  return lookUp(NAMES, name) ?? (standsAlone ? lookUp(LONE_WORDS, name) : undefined);
}

/** For a variable that is read but not declared. `knownNames` are those in scope, with the built-in ones. */
export function hintForName(
  name: string,
  knownNames: Iterable<string>,
  { line, moduleNames = [] }: NameContext = {},
): string | undefined {
  const known = [...knownNames];
  const mayBeComment = line?.before.trimEnd().endsWith('//') === true && !/^(\(|\.\w)/.test(line.after);
  if (mayBeComment) return chosen(name, known, DIVISION);
  const habit = habitOfName(name, line);
  if (habit !== undefined || !moduleNames.includes(name)) return chosen(name, known, habit);
  const isUsedAsModule = line === undefined || /^[.(]/.test(line.after);
  return (isUsedAsModule ? undefined : didYouMean(name, known)) ?? `did you forget 'import ${name}'?`;
}

/** For a variable that is assigned but not declared. */
export function hintForAssignment(name: string, knownNames: Iterable<string>): string {
  const similar = didYouMean(name, knownNames);
  return similar === undefined ? "declare it with 'var'" : `${similar} If not, declare it with 'var'`;
}

/** `typeName` is what `typeof` gives, or `dict`. `knownNames` are the members that the value has. */
export function hintForMethod(
  typeName: string,
  name: string,
  knownNames: Iterable<string>,
  { isCalled = true }: MemberContext = {},
): string | undefined {
  const type = typeName === 'dict' ? 'dictionary' : typeName;
  const habit = lookUp(METHODS.get(type), name) ?? (type === 'nil' ? undefined : lookUp(METHODS_OF_ALL, name));
  if (isCalled || type !== 'dictionary') return chosen(name, [...knownNames], habit, isCalled ? '()' : '');
  // Here `items` or `size` is as likely a key that is absent.
  const counting = habit?.includes('.length()') ? `for the number of entries, ${habit}` : undefined;
  return chosen(name, [...knownNames], counting);
}

/** `moduleName` is the library's name for the module, whatever it was imported as. */
export function hintForModuleMember(
  moduleName: string,
  name: string,
  knownNames: Iterable<string>,
  { isCalled = false }: MemberContext = {},
): string | undefined {
  return chosen(name, [...knownNames], lookUp(MODULE_MEMBERS.get(moduleName), name), isCalled ? '()' : '');
}

/** For an import that leads nowhere. `knownPaths` are those that would lead somewhere. */
export function hintForModule(path: string, knownPaths: Iterable<string>): string | undefined {
  const known = [...knownPaths];
  return known.includes(`.${path}`) ? `did you mean .${path}?` : (lookUp(MODULES, path) ?? didYouMean(path, known));
}
