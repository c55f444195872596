// Habits that parse, and show only in the message of the error that they cause and in the code around it.

import { BY_POSITION, CONCATENATION, CONSTRUCTOR, COUNTING, DIVISION, INTERPOLATION } from '../../lexer/habits/advice';
import type { Habit } from '../../lexer/habits/habit';

const ANYWHERE = /‸/;
const told = (message: RegExp, hint: string): Habit => [ANYWHERE, hint, message];

/** These explain an error better than the hint that it came with. */
export const MISREADINGS: readonly Habit[] = [
  [/\b(?!if\(|while\()\w+\((?:[^()]*,)?\s?‸\w+ ?=(?!=)/, BY_POSITION, /^\w+ is undefined in this scope/],
  [/ \. ‸\w/, CONCATENATION, /has no (named property|method)|does not have properties/],
];

/** These serve where an error has no hint of its own. */
export const FAILURES: readonly Habit[] = [
  told(/^unsupported operand \/\/ for /, DIVISION),
  told(/^unsupported operand % for string/, INTERPOLATION),
  told(/^unsupported operand \+ for (string and \w|\w+ and string)/, "write `to_string(value)`, or `'${value}'`"),
  told(/^unsupported operand \* for number and (string|list)/, 'the count comes last, as in `text * n`'),
  told(
    /^unsupported operand [-*/<>]+ for (string and number|number and string)/,
    'convert the string with `to_number(text)`',
  ),
  told(/^unsupported operand (<<|\+) for list and (?!function)/, 'to add an item, write `list.append(item)`'),
  told(/^unsupported operand [+|] for dictionary and dictionary/, 'write `dict.extend(other)`'),
  told(/^cannot iterate over object of type number/, COUNTING),
  told(
    /^strings do not support object assignment/,
    "a string cannot change; make another, as in `text[0, index] + 'a' + text[index + 1,]`",
  ),
  [/\.‸length ?=/, 'to empty a list, write `list.clear()`', /^object of type list can not carry/],
  [/\[[^\]\n]*\.\.[^\]\n]*\]/, 'a slice is written `list[from, to]`', /are numerically indexed/],
  [
    /\.length\(\)\(|\.‸?(?:message|stacktrace|type)‸?\(/,
    'it is not a method: leave out the parentheses',
    /is not callable/,
  ],
  [/['"] ?‸?\.\.|\.\. ?['"]/, CONCATENATION, /^invalid range boundaries/],
  told(/^(to_)?int\(\) expects argument 1 as .*, string given/, 'write `int(to_number(text))`'),
  told(/^sum\(\) expects minimum of 2 arguments, 1 given/, 'for a list, write `import math; math.sum(list)`'),
  told(/^max\(\) expects minimum of 2 arguments, 1 given/, 'for a list, write `list.reduce(@(a, b) => max(a, b))`'),
  told(/^min\(\) expects minimum of 2 arguments, 1 given/, 'for a list, write `list.reduce(@(a, b) => min(a, b))`'),
  told(
    /^sort\(\) expects 0 arguments, 1 given/,
    'write `list.isort(@(a, b) => a > b)`, whose function says whether a goes after b',
  ),
  told(/^split\(\) expects .*, 0 given/, "to split at white space, write `text.trim().split('/\\s+/')`"),
  [/\.‸?pop‸?\(/, 'write `list.remove_at(index)`', /^pop\(\) expects 0 arguments, 1 given/],
  told(/^append\(\) expects 1 arguments, [2-9]/, 'to add several, write `list.extend([a, b])`'),
  told(/^insert\(\) expects argument 2 as number/, 'the item comes first: `list.insert(item, index)`'),
  told(
    /^(invalid index|unknown key or class Dict) /,
    'where a key may be absent, write `dict.get(key)`, which gives nil',
  ),
  told(/^expected bytes size or bytes list/, 'for the bytes of a string, write `text.to_bytes()`'),
  [
    /\.‸?(?:__init__|__construct|constructor|initialize)\b/,
    'the constructor of a parent is called as parent()',
    /^undefined method/,
  ],
  told(/^count\(\) expects 1 arguments, 0 given/, 'for the number of items, write `list.length()`'),
  [/\.‸?new\b/, "there is no 'new': call the class itself", /^unknown method new\(\)|method named 'new'/],
  told(/constructor expects 0 arguments/, CONSTRUCTOR),
];
