import { any, bool, either, dict, list, string } from '../vm/declare/params';
import { ModuleSpec, type FunctionDeclaration } from '../vm/declare/specs';
import type { Param } from '../vm/declare/params';
import { Fault } from '../vm/errors';
import { edit, fieldKey, type Instance } from '../vm/values/class';
import { Dict, isKey } from '../vm/values/dict';
import { display } from '../vm/values/display';
import { isList, type Value } from '../vm/values/value';

export const enumModule = new ModuleSpec('enum', {
  doc: 'Enumerations: fixed sets of names, each with a number or a string as its value.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

export const Enum = enumModule.defineClass('Enum', { doc: 'An enumeration. Its members are its fields.' });

const SUIT = "var Suit = enum(['Hearts', 'Spades']); ";

const construction = [
  either(list, dict)('data').refusing('enumeration must be a list or dictionary', 'Assertion'),
  bool('unique').default(true).refusing('second argument (unique) must be boolean', 'Assertion'),
] as const;

function insist(holds: boolean, message: string): asserts holds {
  if (!holds) throw new Fault('Assertion', message);
}

function membersOf(enumeration: Instance): [string, Value][] {
  return enumeration.fieldNames.map((name) => [name, enumeration[fieldKey(name)]]);
}

Enum.defineConstructor({
  doc:
    'The names in a list are numbered from 0. A dictionary gives each name its value, ' +
    'and two names may share a value only if `unique` is false.',
  params: construction,
  example: ['enum.Enum({Slow: 1, Lazy: 1}, false).Lazy', '1'],
  run: (self, data, unique) => {
    insist(data.length > 0, 'cannot create empty enumeration');
    insist(unique || !isList(data), 'unique enumerations can only be initialized with a dictionary');
    const taken = new Set<Value>();
    for (const [name, value] of isList(data) ? data.map((item, index) => [item, index]) : data) {
      insist(typeof name === 'string', 'invalid enumeration key');
      insist(typeof value === 'string' || typeof value === 'number', 'invalid enumeration value');
      insist(self[fieldKey(name)] === undefined, `duplicate enumeration key "${name}"`);
      insist(!unique || !taken.has(value), `duplicate enumeration value "${display(value)}" at "${name}"`);
      taken.add(value);
      edit(self)[fieldKey(name)] = value;
    }
  },
});

Enum.define('@to_string', {
  doc: 'Lists the members.',
  example: [`${SUIT}Suit`, '<Enum Hearts=0 Spades=1>'],
  run: (self) =>
    `<Enum ${membersOf(self)
      .map(([name, value]) => `${name}=${display(value)}`)
      .join(' ')}>`,
});

enumModule.define('enum', {
  doc: 'Makes an `Enum`. Calling the module calls this.',
  params: construction,
  example: [`${SUIT}Suit.Spades`, '1'],
  run: (data, unique, vm) => vm.construct(Enum, data, unique),
});

/** Each of these is both a function of the module and a static method of the class. */
function defineTwice<const P extends readonly Param[]>(name: string, declaration: FunctionDeclaration<P>): void {
  enumModule.define(name, declaration);
  Enum.defineStatic<P>(name, { ...declaration, run: (_class, ...args) => declaration.run(...args) });
}

const enumeration = Enum.param('enum');

defineTwice('keys', {
  doc: 'The names of the members.',
  params: [enumeration],
  example: [`${SUIT}enum.keys(Suit)`, '[Hearts, Spades]'],
  run: (of) => of.fieldNames,
});

defineTwice('values', {
  doc: 'The values of the members.',
  params: [enumeration],
  example: [`${SUIT}enum.values(Suit)`, '[0, 1]'],
  run: (of) => membersOf(of).map(([, value]) => value),
});

defineTwice('to_dict', {
  doc: 'A dictionary from each name to its value.',
  params: [enumeration],
  example: [`${SUIT}enum.to_dict(Suit)`, '{Hearts: 0, Spades: 1}'],
  run: (of) => Dict.from(membersOf(of)),
});

defineTwice('to_value_dict', {
  doc: 'A dictionary from each value to its name; of names that share a value, the last.',
  params: [enumeration],
  example: [`${SUIT}enum.to_value_dict(Suit)`, '{0: Hearts, 1: Spades}'],
  run: (of) => Dict.from(membersOf(of).flatMap(([name, value]) => (isKey(value) ? [[value, name] as const] : []))),
});

defineTwice('has', {
  doc: 'Whether a member has the name.',
  params: [enumeration, string('key')],
  example: [`${SUIT}enum.has(Suit, 'Clubs')`, 'false'],
  run: (of, name) => of[fieldKey(name)] !== undefined,
});

defineTwice('ensure', {
  doc: 'Gives the value back if a member has it, and raises otherwise.',
  params: [enumeration, any('value')],
  example: [`${SUIT}enum.ensure(Suit, 1)`, '1'],
  run: (of, wanted) => {
    if (membersOf(of).some(([, value]) => value === wanted)) return wanted;
    throw new Fault('Exception', 'unknown key/value in specified enumeration');
  },
});
