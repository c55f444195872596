// From the words of a command line to values of the declared types.

import { display } from '../../vm/values/display';
import { deepCopy } from '../../vm/values/structure';
import { isList, type Value } from '../../vm/values/value';
import { leadingLiteral } from '../core/numerals';
import { listChoices, Type, type Argument } from './settings';

/** A mistake on the command line. */
export class Misuse {
  constructor(
    readonly message: string,
    /** The program gets an `ArgsException`, and is not ended with its help. */
    readonly raises = false,
  ) {}
}

export const NUMERAL = /^(?:[+-]?(?:0x[\da-f]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)|-?0b[01]+|-?0c[0-7]+)$/i;

const YES = ['true', '1', 'yes', 'on'];
const NO = ['false', '0', 'no', 'off'];

function toBoolean(word: string, raises: boolean): boolean {
  const spelling = word.toLowerCase();
  if (YES.includes(spelling) || NO.includes(spelling)) return YES.includes(spelling);
  throw new Misuse(`expected a boolean (true/false/1/0/yes/no/on/off), got "${word}"`, raises);
}

function toNumber(word: string, type: Type): number {
  const number = leadingLiteral(word);
  return type === Type.INT ? Math.trunc(number) + 0 : number;
}

/** `label` names the argument in a complaint. For a `LIST`, this gives one item. */
export function valueOfWord(argument: Argument, word: string, label: string, badChoiceRaises: boolean): Value {
  const { type, choices } = argument;
  if (choices.size > 0 && !choices.has(word)) {
    throw new Misuse(`${label} expects one of ${listChoices(argument)}, got "${word}"`, badChoiceRaises);
  }
  if (type === Type.BOOL) return toBoolean(word, false);
  if (type !== Type.INT && type !== Type.NUMBER)
    return type === Type.CHOICE && choices.size > 0 ? choices.get(word) : word;
  if (NUMERAL.test(word.trim())) return toNumber(word.trim(), type);
  throw new Misuse(`expected ${type === Type.INT ? 'an integer' : 'a number'}, got "${word}"`);
}

/** The declared default, as the declared type. */
export function defaultOf({ type, fallback, choices }: Argument): Value {
  if (fallback === null) return null;
  const word = display(fallback);
  switch (type) {
    case Type.INT:
    case Type.NUMBER:
      return typeof fallback === 'boolean' ? Number(fallback) : toNumber(word, type);
    case Type.BOOL:
      return toBoolean(word, true);
    case Type.STRING:
      return word;
    case Type.LIST:
      return isList(fallback) ? deepCopy(fallback) : [fallback];
    case Type.CHOICE:
      return choices.has(word) ? choices.get(word) : fallback;
    default:
      return fallback;
  }
}
