// The methods of bytes.

import { any, bytes, callable, either, number, whole } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Bytes, isByte } from '../../vm/values/bytes';
import { formatNumber } from '../../vm/values/display';
import { listOf } from '../../vm/values/list';
import { textOfBytes } from '../../vm/values/text';
import { isList, type Value } from '../../vm/values/value';
import { EACH, IndexSteps, walk } from './walk';

export const bytesMethods = new MethodTable<Bytes>('bytes');

function existingIndex(self: Bytes, given: number): number {
  const index = whole(given);
  if (index >= 0 && index < self.length) return index;
  throw new Fault('RangeError', `bytes index ${formatNumber(index)} out of range`);
}

function removeByte(self: Bytes, index: number): number {
  const removed = self.buffer[index];
  self.remove(index, 1);
  return removed;
}

function checkByte(value: Value): number {
  if (typeof value !== 'number') throw new Fault('TypeError', 'bytes lists can only contain numbers');
  if (!isByte(value)) throw new Fault('RangeError', 'invalid byte. bytes range from 0 to 255');
  return value;
}

function search(data: Uint8Array, run: Uint8Array, from: number): number {
  for (
    let at = data.indexOf(run[0], from);
    at >= 0 && at + run.length <= data.length;
    at = data.indexOf(run[0], at + 1)
  ) {
    let matched = 1;
    while (matched < run.length && data[at + matched] === run[matched]) matched++;
    if (matched === run.length) return at;
  }
  return -1;
}

bytesMethods.define('length', {
  doc: 'The number of bytes.',
  example: ['bytes(3).length()', '3'],
  run: (self) => self.length,
});

bytesMethods.define('append', {
  doc: 'Adds a byte, or a list of bytes, at the end.',
  params: [any('added')],
  example: ['var b = bytes([1]); b.append([2, 255]); b', '(1 2 ff)'],
  run: (self, added) => {
    if (typeof added === 'number') self.push(checkByte(added));
    else if (isList(added)) self.append(added.map(checkByte));
    else throw new Fault('TypeError', 'bytes can only append a byte or a list of bytes');
  },
});

bytesMethods.define('extend', {
  doc: 'Adds other bytes at the end, and gives these.',
  params: [bytes('other')],
  gives: 'bytes',
  example: ['bytes([1]).extend(bytes([2]))', '(1 2)'],
  run: (self, other) => {
    self.append(other.view);
    return self;
  },
});

bytesMethods.define('pop', {
  doc: 'Removes the last byte and gives it, or nil.',
  example: ['bytes([1, 2]).pop()', '2'],
  run: (self) => (self.length > 0 ? removeByte(self, self.length - 1) : null),
});

bytesMethods.define('remove', {
  doc: 'Removes the byte at the index and gives it.',
  params: [number('index')],
  example: ['bytes([7, 8]).remove(0)', '7'],
  run: (self, index) => removeByte(self, existingIndex(self, index)),
});

bytesMethods.define('get', {
  doc: 'The byte at the index, which must exist.',
  params: [number('index')],
  example: ['bytes([7, 8]).get(1)', '8'],
  run: (self, index) => self.buffer[existingIndex(self, index)],
});

bytesMethods.define('first', {
  doc: 'The first byte, or nil.',
  example: ['bytes([7, 8]).first()', '7'],
  run: (self) => self.view.at(0) ?? null,
});

bytesMethods.define('last', {
  doc: 'The last byte, or nil.',
  example: ['bytes([7, 8]).last()', '8'],
  run: (self) => self.view.at(-1) ?? null,
});

bytesMethods.define('index_of', {
  doc: 'The first index at or after `from` of a byte or a run of bytes, or -1.',
  params: [either(number, bytes)('sought'), number('from').default(0)],
  example: ['bytes([1, 2, 3]).index_of(bytes([2, 3]))', '1'],
  run: (self, sought, given) => {
    const from = Math.max(0, whole(given));
    return typeof sought === 'number' ? self.view.indexOf(whole(sought), from) : search(self.view, sought.view, from);
  },
});

bytesMethods.define('split', {
  doc: 'The pieces between occurrences of the separator. An empty separator gives each byte by itself.',
  params: [bytes('separator')],
  gives: 'list',
  example: ['bytes([1, 0, 2]).split(bytes([0]))', '[(1), (2)]'],
  run: ({ view }, separator) => {
    checkLength('list', separator.length === 0 ? view.length : 0);
    if (separator.length === 0 || view.length === 0) return Array.from(view, (byte) => Bytes.copyOf([byte]));
    const pieces: Bytes[] = [];
    let start = 0;
    for (let end; (end = search(view, separator.view, start)) >= 0; start = end + separator.length) {
      pieces.push(new Bytes(view.slice(start, end)));
    }
    return [...pieces, new Bytes(view.slice(start))];
  },
});

bytesMethods.define('reverse', {
  doc: 'New bytes in reverse order.',
  gives: 'bytes',
  example: ['bytes([1, 2]).reverse()', '(2 1)'],
  run: (self) => new Bytes(self.view.toReversed()),
});

bytesMethods.define('clone', {
  doc: 'A copy.',
  gives: 'bytes',
  example: ['bytes([1, 2]).clone()', '(1 2)'],
  run: (self) => Bytes.copyOf(self.view),
});

bytesMethods.define('dispose', {
  doc: 'Empties the bytes and gives back their memory.',
  example: ['var b = bytes(4); b.dispose(); b', '()'],
  run: (self) => self.dispose(),
});

bytesMethods.define('to_list', {
  doc: 'A list of the bytes as numbers.',
  gives: 'list',
  example: ['bytes([10, 255]).to_list()', '[10, 255]'],
  run: ({ length, buffer }) => listOf(length, (index) => buffer[index]),
});

bytesMethods.define('to_string', {
  doc: 'The text that the bytes spell in UTF-8. Bytes that are not UTF-8 are kept, and count as a character each.',
  gives: 'string',
  example: ['bytes([72, 195, 169]).to_string()', 'Hé'],
  run: (self) => textOfBytes(self.view),
});

bytesMethods.define('each', {
  doc: 'Calls the function with each byte, its index and the bytes.',
  params: [callable('callback')],
  example: ['var total = 0; bytes([1, 2]).each(@(n) => total += n); total', '3'],
  run: (self, callback, vm) => {
    const steps = new IndexSteps(
      () => self.length,
      (index) => self.buffer[index],
    );
    return walk(vm, steps, callback, self, EACH);
  },
});

const PREDICATES: readonly (readonly [name: string, meaning: string, sample: string, test: RegExp])[] = [
  ['is_alpha', 'a letter', 'aB', /[A-Za-z]/],
  ['is_alnum', 'a letter or a digit', 'a1', /[A-Za-z\d]/],
  ['is_number', 'a digit', '12', /\d/],
  ['is_lower', 'a lower-case letter', 'ab', /[a-z]/],
  ['is_upper', 'an upper-case letter', 'AB', /[A-Z]/],
  ['is_space', 'white space', ' ', /[\t-\r ]/],
];

for (const [name, meaning, sample, test] of PREDICATES) {
  bytesMethods.define(name, {
    doc: `Whether every byte is ${meaning} in ASCII.`,
    example: [`'${sample}'.to_bytes().${name}()`, 'true'],
    run: (self) => self.view.every((byte) => test.test(String.fromCharCode(byte))),
  });
}
