// The methods of strings. Those that take a regular expression are in string-patterns.ts.

import { any, bool, callable, char, number, string, whole } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkLength, countStep, makeRoom } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { mayBeGrowing, partOf } from '../../vm/values/growing-text';
import type { List } from '../../vm/values/list';
import {
  admit,
  charAtOffset,
  charCount,
  charsOf,
  compareText,
  offsetOfChar,
  rejoin,
  textOfBytes,
} from '../../vm/values/text';
import { decodeBytewise, encodeUtf8 } from '../../vm/values/utf8';
import { isList, typeName } from '../../vm/values/value';
import { caseFold, Cases, casesIn, lower, upper } from './letter-case';
import { leadingNumber } from './numerals';
import { EACH, ListSteps, walk } from './walk';

export const stringMethods = new MethodTable<string>('string');

/** `split` leaves optimised code for V8's runtime, which costs more than cutting up this much text. */
const SHORT_TEXT = 100;
const SHORT_PART = 12;
/** So does `join`. */
const FEW_ITEMS = 12;

export function splitText(text: string, separator: string): string[] {
  if (separator === '') {
    makeRoom('list', text.length);
    return charsOf(text);
  }
  if (text.length > SHORT_TEXT) return text.split(separator);
  const pieces: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + separator.length)
    pieces.push(text.slice(start, end));
  pieces.push(text.slice(start));
  return pieces;
}

stringMethods.define('length', {
  doc: 'The number of characters.',
  example: ["'naïve'.length()", '5'],
  run: charCount,
});

stringMethods.define('upper', {
  doc: 'The string in upper case.',
  gives: 'string',
  example: ["'crème'.upper()", 'CRÈME'],
  run: upper,
});
stringMethods.define('lower', {
  doc: 'The string in lower case.',
  gives: 'string',
  example: ["'ÉCOLE'.lower()", 'école'],
  run: lower,
});

stringMethods.define('case_fold', {
  doc: 'A form for comparing strings without regard to case. The full folding may lengthen it.',
  params: [bool('full').default(false)],
  gives: 'string',
  example: ["'Maß'.case_fold(true)", 'mass'],
  run: caseFold,
});

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const isLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
const isAlphanumeric = (code: number): boolean => isLetter(code) || isDigit(code);

function hasOnly(text: string, accepts: (code: number) => boolean): boolean {
  for (let at = 0; at < text.length; at++) if (!accepts(text.charCodeAt(at))) return false;
  return text !== '';
}

const PREDICATES: readonly (readonly [
  name: string,
  meaning: string,
  sample: string,
  test: (text: string) => boolean,
])[] = [
  ['is_alpha', 'only ASCII letters', 'abc', (text) => hasOnly(text, isLetter)],
  ['is_alnum', 'only ASCII letters and digits', 'r2d2', (text) => hasOnly(text, isAlphanumeric)],
  ['is_number', 'only ASCII digits', '2048', (text) => hasOnly(text, isDigit)],
  ['is_space', 'only ASCII white space', ' \\t', (text) => hasOnly(text, isSpace)],
  ['is_lower', 'a lower-case letter and no upper-case one', 'go on!', (text) => casesIn(text) === Cases.Lower],
  ['is_upper', 'an upper-case letter and no lower-case one', 'GO ON!', (text) => casesIn(text) === Cases.Upper],
];

for (const [name, meaning, sample, test] of PREDICATES) {
  stringMethods.define(name, {
    doc: `Whether the string is not empty and has ${meaning}.`,
    example: [`'${sample}'.${name}()`, 'true'],
    run: test,
  });
}

export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

function isBlank(code: number): boolean {
  return code === 0 || isSpace(code);
}

/** Without the NULs that fill up a field of fixed width, and any white space among them. C sees none of that. */
export function unpadded(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && isBlank(text.charCodeAt(at)); at--) if (text.charCodeAt(at) === 0) end = at;
  return end === text.length ? text : text.slice(0, end);
}

function startAfter(text: string, trimmed: string | undefined): number {
  let start = 0;
  if (trimmed === undefined) while (start < text.length && isBlank(text.charCodeAt(start))) start++;
  else while (hasAt(text, trimmed, start)) start += trimmed.length;
  return start;
}

function endBefore(text: string, trimmed: string | undefined): number {
  let end = text.length;
  if (trimmed === undefined) while (end > 0 && isBlank(text.charCodeAt(end - 1))) end--;
  else while (hasAt(text, trimmed, end - trimmed.length)) end -= trimmed.length;
  return end;
}

/** V8 inlines `startsWith` only for a constant, and `endsWith` never. A short part is compared sooner here. */
function hasAt(text: string, part: string, at: number): boolean {
  if (at < 0 || at + part.length > text.length) return false;
  if (part.length > SHORT_PART) return text.startsWith(part, at);
  for (let index = 0; index < part.length; index++)
    if (text.charCodeAt(at + index) !== part.charCodeAt(index)) return false;
  return true;
}

function hasAtEnd(text: string, part: string, at: number): boolean {
  return at >= 0 && mayBeGrowing(text) ? partOf(text, at, at + part.length) === part : hasAt(text, part, at);
}

export const trimStart = (text: string, trimmed?: string): string => text.slice(startAfter(text, trimmed));
export const trimEnd = (text: string, trimmed?: string): string => text.slice(0, endBefore(text, trimmed));

/** A program that names NUL as the character is working on binary data, and says itself which end is to go. */
function fieldOf(text: string, trimmed: string | undefined): string {
  return trimmed === '\0' ? text : unpadded(text);
}

stringMethods.define('trim', {
  doc:
    'The string without ASCII white space and NULs, or without the character, at either end. ' +
    'The NULs that pad a field of fixed width go in either case.',
  params: [char('character').optional()],
  gives: 'string',
  example: ["'--title--'.trim('-')", 'title'],
  run(self, trimmed) {
    const field = trimmed === undefined ? self : fieldOf(self, trimmed);
    return field.slice(startAfter(field, trimmed), endBefore(field, trimmed));
  },
});

stringMethods.define('ltrim', {
  doc: 'Like `trim`, but only at the start. NULs that pad the end go too, unless the character is NUL.',
  params: [char('character').optional()],
  gives: 'string',
  example: ["'00500'.ltrim('0')", '500'],
  run: (self, trimmed) => trimStart(fieldOf(self, trimmed), trimmed),
});

stringMethods.define('rtrim', {
  doc: 'Like `trim`, but only at the end.',
  params: [char('character').optional()],
  gives: 'string',
  example: ["'6.500'.rtrim('0')", '6.5'],
  run: (self, trimmed) => trimEnd(fieldOf(self, trimmed), trimmed),
});

function padding(text: string, width: number, fill: string): string {
  const count = Math.max(0, whole(width) - charCount(text));
  checkLength('string', count * fill.length + text.length);
  return fill.repeat(count);
}

stringMethods.define('lpad', {
  doc: 'Pads the start of the string with `fill` until it is `width` characters long.',
  params: [number('width'), char('fill').default(' ')],
  gives: 'string',
  example: ["'7'.lpad(3, '0')", '007'],
  run: (self, width, fill) => padding(self, width, fill) + self,
});

stringMethods.define('rpad', {
  doc: 'Pads the end of the string with `fill` until it is `width` characters long.',
  params: [number('width'), char('fill').default(' ')],
  gives: 'string',
  example: ["'7'.rpad(3, '.')", '7..'],
  run: (self, width, fill) => self + padding(self, width, fill),
});

function joinFew(items: List, separator: string): string {
  let text = items.length > 0 ? display(items[0]) : '';
  for (let index = 1; index < items.length; index++) text += separator + display(items[index]);
  return text;
}

stringMethods.define('join', {
  doc: "Joins a list's items, a dictionary's keys or a string's characters, with this string between them.",
  params: [any('parts')],
  gives: 'string',
  example: ["', '.join(['a', 1, nil])", 'a, 1, nil'],
  run: (self, parts) => {
    const items = parts instanceof Dict ? parts.keys() : typeof parts === 'string' ? splitText(parts, '') : parts;
    if (!isList(items)) throw new Fault('TypeError', `join() does not support object of type ${typeName(parts)}`);
    if (items.length <= FEW_ITEMS) return rejoin(joinFew(items, self));
    const isText = items.every((item) => typeof item === 'string');
    return rejoin((isText ? items : items.map(display)).join(self));
  },
});

stringMethods.define('index_of', {
  doc: 'The index of the first occurrence of the text at or after `from`, or -1. The empty string is never found.',
  params: [string('text'), number('from').default(0)],
  example: ["'banana'.index_of('an', 2)", '3'],
  run: (self, text, from) => {
    const offset = text === '' ? -1 : self.indexOf(text, offsetOfChar(self, Math.max(0, whole(from))));
    return offset < 0 ? -1 : charAtOffset(self, offset);
  },
});

stringMethods.define('contains', {
  doc: 'Whether the text, which must not be empty, occurs in the string.',
  params: [string('text')],
  example: ["'haystack'.contains('st')", 'true'],
  run: (self, text) => text !== '' && self.includes(text),
});

stringMethods.define('starts_with', {
  doc: 'Whether the string starts with the text, which must not be empty.',
  params: [string('text')],
  example: ["'index.b'.starts_with('in')", 'true'],
  run: (self, text) => text !== '' && hasAtEnd(self, text, 0),
});

stringMethods.define('ends_with', {
  doc: 'Whether the string ends with the text, which must not be empty.',
  params: [string('text')],
  example: ["'index.b'.ends_with('.b')", 'true'],
  run: (self, text) => text !== '' && hasAtEnd(self, text, self.length - text.length),
});

stringMethods.define('count', {
  doc: 'How often the text occurs. Occurrences may overlap.',
  params: [string('text')],
  example: ["'aaaa'.count('aa')", '3'],
  run: (self, text) => {
    let count = 0;
    for (let at = text === '' ? -1 : self.indexOf(text); at >= 0; at = self.indexOf(text, at + 1))
      if (++count % 256 === 0) countStep();
    return count;
  },
});

stringMethods.define('compare', {
  doc: 'Orders two strings by code point: -1 if this one comes first, 1 if the other does, and 0 if they are equal.',
  params: [string('other')],
  example: ["'apple'.compare('pear')", '-1'],
  run: compareText,
});

stringMethods.define('to_number', {
  doc: 'The decimal or `0x` number that the string starts with, or 0.',
  example: ["'3.5 kg'.to_number()", '3.5'],
  run: leadingNumber,
});

stringMethods.define('to_list', {
  doc: 'A list of the characters.',
  gives: 'list',
  example: ["'hey'.to_list()", '[h, e, y]'],
  run: (self) => splitText(self, ''),
});

stringMethods.define('to_bytes', {
  doc: 'The bytes of the string in UTF-8.',
  gives: 'bytes',
  example: ["'Hé'.to_bytes()", '(48 c3 a9)'],
  run: (self) => new Bytes(encodeUtf8(self)),
});

stringMethods.define('ascii', {
  doc: 'A string with one character for each byte of this one. `ascii(false)` undoes that.',
  params: [bool('on').default(true)],
  gives: 'string',
  example: ["'né'.ascii().length()", '3'],
  run: (self, on) => (on ? admit(decodeBytewise(encodeUtf8(self))) : textOfBytes(encodeUtf8(self))),
});

stringMethods.define('lines', {
  doc: 'The pieces between line feeds.',
  gives: 'list',
  example: ["'a\\nb'.lines()", '[a, b]'],
  run: (self) => self.split('\n'),
});

stringMethods.define('each', {
  doc: 'Calls the function with each character, its index and the string.',
  params: [callable('callback')],
  example: ["var seen = []; 'ab'.each(@(c, i) => seen.append(c + i)); seen", '[a0, b1]'],
  run: (self, callback, vm) => walk(vm, new ListSteps(splitText(self, '')), callback, self, EACH),
});

stringMethods.define('each_line', {
  doc: 'Calls the function with each line, its index and the string.',
  params: [callable('callback')],
  example: ["var seen = []; 'a\\nb'.each_line(@(line) => seen.append(line)); seen", '[a, b]'],
  run: (self, callback, vm) => walk(vm, new ListSteps(self.split('\n')), callback, self, EACH),
});
