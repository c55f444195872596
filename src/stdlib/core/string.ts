// The methods of strings. Those that take a regular expression are in string-patterns.ts.

import { any, bool, callable, char, number, string, whole } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkLength, countStep, makeRoom } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import {
  admit,
  charAtOffset,
  charCount,
  charsOf,
  compareText,
  endOf,
  offsetOfChar,
  rejoin,
  textOfBytes,
} from '../../vm/values/text';
import { decodeBytewise, encodeUtf8 } from '../../vm/values/utf8';
import { isList, typeName } from '../../vm/values/value';
import { caseFold, lower, upper } from './letter-case';
import { leadingNumber } from './numerals';
import { EACH, ListSteps, walk } from './walk';

export const stringMethods = new MethodTable<string>('string');

/** `split` leaves optimised code for V8's runtime, which costs more than cutting up this much text. */
const SHORT_TEXT = 100;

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

stringMethods.define('upper', { doc: 'The string in upper case.', example: ["'crème'.upper()", 'CRÈME'], run: upper });
stringMethods.define('lower', { doc: 'The string in lower case.', example: ["'ÉCOLE'.lower()", 'école'], run: lower });

stringMethods.define('case_fold', {
  doc: 'A form for comparing strings without regard to case. The full folding may lengthen it.',
  params: [bool('full').default(false)],
  example: ["'Maß'.case_fold(true)", 'mass'],
  run: caseFold,
});

/** Made at first use, since V8 takes a while over a class of Unicode. */
function hasOnlyCase(wanted: string, other: string): Pick<RegExp, 'test'> {
  let pattern: RegExp | undefined;
  return { test: (text) => (pattern ??= new RegExp(`^(?=[^]*?\\p{${wanted}})\\P{${other}}*$`, 'u')).test(text) };
}

const PREDICATES: readonly (readonly [name: string, meaning: string, sample: string, test: Pick<RegExp, 'test'>])[] = [
  ['is_alpha', 'only ASCII letters', 'abc', /^[A-Za-z]+$/],
  ['is_alnum', 'only ASCII letters and digits', 'r2d2', /^[A-Za-z\d]+$/],
  ['is_number', 'only ASCII digits', '2048', /^\d+$/],
  ['is_space', 'only ASCII white space', ' \\t', /^[\t-\r ]+$/],
  ['is_lower', 'a lower-case letter and no upper-case one', 'go on!', hasOnlyCase('Ll', 'Lu')],
  ['is_upper', 'an upper-case letter and no lower-case one', 'GO ON!', hasOnlyCase('Lu', 'Ll')],
];

for (const [name, meaning, sample, test] of PREDICATES) {
  stringMethods.define(name, {
    doc: `Whether the string is not empty and has ${meaning}.`,
    example: [`'${sample}'.${name}()`, 'true'],
    run: (self) => test.test(self),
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

export function trimStart(text: string, trimmed?: string): string {
  let start = 0;
  if (trimmed === undefined) while (isBlank(text.charCodeAt(start))) start++;
  else while (text.startsWith(trimmed, start)) start += trimmed.length;
  return text.slice(start);
}

export function trimEnd(text: string, trimmed?: string): string {
  let end = text.length;
  if (trimmed === undefined) while (isBlank(text.charCodeAt(end - 1))) end--;
  else while (text.endsWith(trimmed, end)) end -= trimmed.length;
  return text.slice(0, end);
}

/** A program that names NUL as the character is working on binary data, and says itself which end is to go. */
function fieldOf(text: string, trimmed: string | undefined): string {
  return trimmed === '\0' ? text : unpadded(text);
}

stringMethods.define('trim', {
  doc:
    'The string without ASCII white space and NULs, or without the character, at either end. ' +
    'The NULs that pad a field of fixed width go in either case.',
  params: [char('character').optional()],
  example: ["'--title--'.trim('-')", 'title'],
  run: (self, trimmed) => trimEnd(trimStart(fieldOf(self, trimmed), trimmed), trimmed),
});

stringMethods.define('ltrim', {
  doc: 'Like `trim`, but only at the start. NULs that pad the end go too, unless the character is NUL.',
  params: [char('character').optional()],
  example: ["'00500'.ltrim('0')", '500'],
  run: (self, trimmed) => trimStart(fieldOf(self, trimmed), trimmed),
});

stringMethods.define('rtrim', {
  doc: 'Like `trim`, but only at the end.',
  params: [char('character').optional()],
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
  example: ["'7'.lpad(3, '0')", '007'],
  run: (self, width, fill) => padding(self, width, fill) + self,
});

stringMethods.define('rpad', {
  doc: 'Pads the end of the string with `fill` until it is `width` characters long.',
  params: [number('width'), char('fill').default(' ')],
  example: ["'7'.rpad(3, '.')", '7..'],
  run: (self, width, fill) => self + padding(self, width, fill),
});

stringMethods.define('join', {
  doc: "Joins a list's items, a dictionary's keys or a string's characters, with this string between them.",
  params: [any('parts')],
  example: ["', '.join(['a', 1, nil])", 'a, 1, nil'],
  run: (self, parts) => {
    const items = parts instanceof Dict ? parts.keys() : typeof parts === 'string' ? splitText(parts, '') : parts;
    if (!isList(items)) throw new Fault('TypeError', `join() does not support object of type ${typeName(parts)}`);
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
  run: (self, text) => text !== '' && self.startsWith(text),
});

stringMethods.define('ends_with', {
  doc: 'Whether the string ends with the text, which must not be empty.',
  params: [string('text')],
  example: ["'index.b'.ends_with('.b')", 'true'],
  run: (self, text) => text !== '' && endOf(self, text.length).endsWith(text),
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
  example: ["'hey'.to_list()", '[h, e, y]'],
  run: (self) => splitText(self, ''),
});

stringMethods.define('to_bytes', {
  doc: 'The bytes of the string in UTF-8.',
  example: ["'Hé'.to_bytes()", '(48 c3 a9)'],
  run: (self) => new Bytes(encodeUtf8(self)),
});

stringMethods.define('ascii', {
  doc: 'A string with one character for each byte of this one. `ascii(false)` undoes that.',
  params: [bool('on').default(true)],
  example: ["'né'.ascii().length()", '3'],
  run: (self, on) => (on ? admit(decodeBytewise(encodeUtf8(self))) : textOfBytes(encodeUtf8(self))),
});

stringMethods.define('lines', {
  doc: 'The pieces between line feeds.',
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
