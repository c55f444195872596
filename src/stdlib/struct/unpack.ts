import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Dict, type Key } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { textOfBytes } from '../../vm/values/text';
import { hexOf } from '../../system/binary';
import { formatReader, stepFault, swapNibbles } from './codes';

export const stepsOf = formatReader(/(.)(\*|\d*)([^/]*)\/?/gsu);

const PADDING = new Set(Buffer.from('\0\t\n\r '));

function withoutEnding(bytes: Uint8Array, ending: 'none' | 'space' | 'nul'): Uint8Array {
  let end = ending === 'nul' && bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  while (ending === 'space' && PADDING.has(bytes[end - 1])) end--;
  return bytes.subarray(0, end);
}

/** A value is known by its name, by its place from 1 among those of its step, or by both. */
function keyOf(name: string, place: number, isAlone: boolean): Key {
  if (name === '') return place;
  return isAlone ? name : `${name}${place}`;
}

/** False if the data ends too soon, which is how programs test for a whole record. */
export function unpack(format: string, data: Uint8Array, offset: number, readFormat = stepsOf): Dict | false {
  if (!(offset >= 0 && offset <= data.length))
    throw new Fault('Exception', `offset ${display(offset)} is outside the data, which has ${data.length} bytes`);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const values = new Dict();
  let position = offset;

  /** Moves past so many bytes, and tells whether the data has them. */
  const advance = (size: number): boolean => (position += size) <= data.length;

  for (const step of readFormat(format)) {
    const { code, count, name } = step;
    const [start, left] = [position, data.length - position];
    switch (code.kind) {
      case 'number': {
        const total = count ?? Math.floor(left / code.size);
        if (!advance(total * code.size)) return false;
        checkLength('dictionary', values.length + total);
        for (let index = 0; index < total; index++) {
          values.set(keyOf(name, index + 1, count === 1), code.read(view, start + index * code.size));
        }
        break;
      }
      case 'text': {
        if (!advance(count ?? left)) return false;
        const bytes = data.subarray(start, position);
        values.set(keyOf(name, 1, true), textOfBytes(withoutEnding(bytes, code.ending)));
        break;
      }
      case 'hex': {
        if (!advance(count === undefined ? left : Math.ceil(count / 2))) return false;
        const bytes = data.subarray(start, position);
        values.set(keyOf(name, 1, true), hexOf(code.lowFirst ? bytes.map(swapNibbles) : bytes).slice(0, count));
        break;
      }
      case 'skip':
        if (!advance(count ?? left)) return false;
        break;
      case 'back':
        if (position - (count ?? 1) < offset) throw stepFault(step, `cannot go back so far from offset ${position}`);
        position -= count ?? 1;
        break;
      case 'seek':
        if (count === undefined) break;
        position = offset;
        if (!advance(count)) return false;
    }
  }
  return values;
}
