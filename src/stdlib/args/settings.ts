// A parser's declarations live in Blade instances, which a program may inspect and change. This reads them afresh.

import { Fault } from '../../vm/errors';
import { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { isList, isTruthy, type Value } from '../../vm/values/value';

export enum Type {
  NONE,
  INT,
  NUMBER,
  BOOL,
  STRING,
  LIST,
  CHOICE,
  OPTIONAL,
}

/** An option, a command or a positional argument. Absent text is empty. */
export interface Argument {
  readonly name: string;
  readonly shortName: string;
  readonly help: string;
  readonly metavar: string;
  readonly type: Type;
  readonly fallback: Value;
  /** What each allowed word stands for. Empty if any word will do. */
  readonly choices: ReadonlyMap<string, Value>;
  /** The choices came as a dictionary. */
  readonly isMapping: boolean;
  readonly required: boolean;
  readonly deprecated: boolean;
  readonly options: readonly Argument[];
  readonly action: Value;
}

export interface Settings {
  readonly name: string;
  readonly description: string;
  readonly epilog: string;
  readonly options: readonly Argument[];
  readonly commands: readonly Argument[];
  readonly positionals: readonly Argument[];
  readonly allowsPrefixes: boolean;
}

const textOf = (value: Value): string => (isTruthy(value) ? display(value) : '');

export function typeOf(value: Value): Type {
  if (typeof value === 'number' && value in Type) return value;
  throw new Fault('ValueError', 'invalid value type', 'use one of the constants, such as args.STRING');
}

function choicesOf(choices: Value): Map<string, Value> {
  if (choices instanceof Dict) return new Map(Array.from(choices, ([word, meaning]) => [display(word), meaning]));
  return new Map(isList(choices) ? choices.map((choice) => [display(choice), choice]) : []);
}

function argumentOf(declared: Instance, options: readonly Argument[] = []): Argument {
  return {
    name: textOf(declared.$long_name ?? declared.$name),
    shortName: textOf(declared.$short_name),
    help: textOf(declared.$help),
    metavar: textOf(declared.$metavar),
    type: typeOf(declared.$type),
    fallback: declared.$value ?? null,
    choices: choicesOf(declared.$choices),
    isMapping: declared.$choices instanceof Dict,
    required: isTruthy(declared.$required),
    deprecated: isTruthy(declared.$deprecated),
    options,
    action: declared.$action,
  };
}

function instancesIn(list: Value): Instance[] {
  return isList(list) ? list.filter((item) => item instanceof Instance) : [];
}

export function argumentsIn(list: Value): Argument[] {
  return instancesIn(list).map((declared) => argumentOf(declared));
}

/** Unlike those of other arguments, a command's choices bind only if its type is `CHOICE`. */
function commandOf(declared: Instance): Argument {
  const command = argumentOf(declared, argumentsIn(declared.$options));
  return command.type === Type.CHOICE ? command : { ...command, choices: new Map(), isMapping: false };
}

export function settingsOf(parser: Instance): Settings {
  return {
    name: textOf(parser.$name),
    description: textOf(parser.$description),
    epilog: textOf(parser.$epilog),
    options: argumentsIn(parser.$options),
    commands: instancesIn(parser.$commands).map(commandOf),
    positionals: argumentsIn(parser.$indexes),
    allowsPrefixes: isTruthy(parser.$allow_abbrev),
  };
}

/** What help calls a value of the type. */
export function placeholderOf(type: Type): string {
  return type <= Type.BOOL ? Type[type] : 'VALUE';
}

export function listChoices({ choices }: Argument): string {
  return `{${Array.from(choices.keys(), (word) => `'${word}'`).join(', ')}}`;
}
