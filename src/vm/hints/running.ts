// Hints for the errors of a running program, which can draw on its values and its source.

import { CONSTRUCTOR } from '../../lexer/habits/advice';
import { recognise } from '../../lexer/habits/habit';
import { excerpt, type Place } from '../../lexer/source';
import { Exception } from '../exceptions';
import { memberNames } from '../members';
import type { Routine } from '../routine';
import { BladeClass, fieldKey, Instance } from '../values/class';
import { ForeignObject } from '../values/foreign';
import { BladeMethod, BoundMethod, signatureOf } from '../values/function';
import { Module, type Variable } from '../values/module';
import { builtinTypeOf, typeName, type Value } from '../values/value';
import type { Vm } from '../vm';
import { hintForAssignment, hintForMethod, hintForModuleMember, hintForName } from '.';
import { FAILURES, MISREADINGS } from './failures';

export { hintForModule } from '.';

const FOREIGN_CONSTRUCTORS = ['constructor', '__init__', '__construct', 'initialize'];

/** The last word on an uncaught error, which came with the hint `given` or with none. */
export function hintForFailure(message: string, place: Place, given?: string): string | undefined {
  return recognise(MISREADINGS, message, place) ?? given ?? recognise(FAILURES, message, place);
}

/** Where a variable was used. The stack moves on, so this is noted at once. */
export interface Use {
  readonly variable: Variable;
  readonly routine: Routine | undefined;
  readonly locate: () => Place | undefined;
}

function classOfMethod(routine: Routine): BladeClass | undefined {
  const { namespace } = routine;
  const declares = ({ methods }: BladeClass): boolean =>
    [...methods.values()].some((method) => method instanceof BladeMethod && method.routine.chunk === routine.chunk);
  const values = namespace.names.map((name) => namespace.get(name));
  return values.filter((value) => value instanceof BladeClass).find(declares);
}

/** In Java, C# and Ruby a method reaches its object's members by their bare names. */
function ownMember({ variable: { name }, routine }: Use): string | undefined {
  const owner = routine && classOfMethod(routine);
  if (routine === undefined || owner === undefined) return undefined;
  if (owner.staticMethods.has(name) || owner[fieldKey(name)] !== undefined)
    return `did you mean ${owner.name}.${name}?`;
  const isAssigned = new RegExp(`\\bself\\.${name}\\s*=(?!=)`).test(routine.chunk.source.text);
  const isMember = isAssigned || owner.defaults.has(fieldKey(name)) || owner.methods.has(name);
  return isMember ? `did you mean self.${name}?` : undefined;
}

function declaredNames({ variable, routine }: Use): string[] {
  return [...(routine?.chunk.localNames ?? []), ...variable.namespace.names];
}

export function hintForRead(vm: Vm, use: Use): string | undefined {
  const { name } = use.variable;
  const place = use.locate();
  const shown = place && excerpt(place);
  // The host can ask for a variable too, and then the place is another's.
  const line = shown?.marked === name ? shown : undefined;
  const known = [...declaredNames(use), ...vm.builtins.globalNames];
  return ownMember(use) ?? hintForName(name, known, { line, moduleNames: vm.library.moduleNames });
}

export function hintForWrite(use: Use): string {
  return ownMember(use) ?? hintForAssignment(use.variable.name, declaredNames(use));
}

/** For the method that `list.length` gives, where its result was wanted. */
export function hintForUncalled(...values: Value[]): string | undefined {
  const uncalled = values.find((value) => value instanceof BoundMethod);
  const name = uncalled && signatureOf(uncalled).name;
  return name && `${name} is a method: call it, as in ${name}()`;
}

export function hintForConstructor(of: BladeClass): string | undefined {
  const foreign = FOREIGN_CONSTRUCTORS.find((name) => of.methods.has(name));
  return of.initializer === undefined && foreign ? `${CONSTRUCTOR}: rename ${foreign} to ${of.name}` : undefined;
}

/** A class of the user's or the host's is not taken for the library's class of the same name. */
function tableName(object: Value): string {
  if (Exception.has(object)) return 'Exception';
  if (object instanceof ForeignObject) return '';
  return object instanceof Instance ? (object.class.spec?.name ?? '') : typeName(object);
}

export function hintForMember(vm: Vm, object: Value, name: string, isCalled: boolean): string | undefined {
  const known = memberNames(vm, object);
  if (object instanceof Module)
    return hintForModuleMember(object.namespace.spec?.name ?? '', name, known, { isCalled });
  const hint = hintForMethod(tableName(object), name, known, { isCalled });
  if (object instanceof Instance) return hint ?? hintForConstructor(object.class);
  // `text.Length` wants the parentheses too.
  const method = /^did you mean (\w+)\?$/.exec(hint ?? '')?.[1];
  const type = builtinTypeOf(object);
  if (type && method && vm.builtins.method(type, method)) return `did you mean ${method}()?`;
  return hint ?? hintForUncalled(object);
}
