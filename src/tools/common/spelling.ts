// Values as a report shows them: on one line, of bounded length, and so that 1 and '1' differ.

import { toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { fieldKey, Instance } from '../../vm/values/class';
import { Dict, type Key } from '../../vm/values/dict';
import { display, formatBytes } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';

export const LINE_WIDTH = 100;

const ESCAPES: Readonly<Record<string, string | undefined>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Controls, marks without width, halves of characters, and every space but the plain one. */
const INVISIBLE = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}]/gu;

function escapeOf(char: string): string {
  const digits = (char.codePointAt(0) ?? 0).toString(16);
  return ESCAPES[char] ?? (digits.length > 4 ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`);
}

export const visible = (text: string): string => text.replace(INVISIBLE, escapeOf);

export const quoted = (text: string): string => `'${visible(text.replace(/['\\]/g, '\\$&'))}'`;

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}...` : text;
}

export const isName = (key: Key): key is string => typeof key === 'string' && /^[a-z_]\w*$/i.test(key);

export function fieldsOf(instance: Instance): Dict {
  return Dict.from(instance.fieldNames.map((name) => [name, instance[fieldKey(name)]]));
}

/** Such an instance is shown by its own text, and not by its fields. */
export const spellsItself = (instance: Instance): boolean => instance.class.methods.has('@to_string');

/** Made piece by piece, so that only the start of a huge or cyclic value is ever looked at. */
function* piecesOf(vm: Vm | undefined, value: Value): Generator<string> {
  if (typeof value === 'string') yield quoted(value.slice(0, 2 * LINE_WIDTH));
  else if (value instanceof Bytes) yield `bytes(${formatBytes(value.view.subarray(0, LINE_WIDTH))})`;
  else if (isList(value)) yield* enclosed('[]', value, (item) => piecesOf(vm, item));
  else if (value instanceof Dict) yield* enclosed('{}', value, (entry) => piecesOfEntry(vm, entry));
  else if (!(value instanceof Instance)) yield value === undefined ? 'empty' : display(value);
  else if (vm && spellsItself(value)) yield `${value.class.name}(${visible(clip(toText(vm, value), LINE_WIDTH))})`;
  else yield* enclosed([`${value.class.name}{`, '}'], fieldsOf(value), (entry) => piecesOfEntry(vm, entry));
}

function* piecesOfEntry(vm: Vm | undefined, [key, value]: readonly [Key, Value]): Generator<string> {
  yield `${isName(key) ? key : spell(vm, key)}: `;
  yield* piecesOf(vm, value);
}

function* enclosed<T>(
  [opener, closer]: Iterable<string>,
  items: Iterable<T>,
  piecesOfItem: (item: T) => Iterable<string>,
): Generator<string> {
  let separator = '';
  yield opener;
  for (const item of items) {
    yield separator;
    yield* piecesOfItem(item);
    separator = ', ';
  }
  yield closer;
}

/** `width` is at most `LINE_WIDTH`. Without a VM, none of the program's code runs. */
export function spell(vm: Vm | undefined, value: Value, width = LINE_WIDTH): string {
  let text = '';
  for (const piece of piecesOf(vm, value)) if ((text += piece).length > width) break;
  return clip(text, width);
}
