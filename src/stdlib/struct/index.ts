import { any, list, number, string, whole } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { checkLength } from '../../vm/limits';
import type { List } from '../../vm/values/list';
import { isList, type Value } from '../../vm/values/value';
import { binary, viewOf } from '../../system/binary';
import { pack } from './pack';
import { unpack } from './unpack';

export const structModule = new ModuleSpec('struct', {
  doc: `Packs values into binary records and unpacks them, by formats like those of PHP and Perl.

A format is a run of codes. Each may have a count after it, or \`*\` for all that is left.

| Codes | Meaning | The count gives |
| --- | --- | --- |
| \`c\` \`C\` | 8 bits: signed, unsigned | values |
| \`s\` \`S\` \`n\` \`v\` | 16 bits: signed, unsigned, unsigned big-endian, unsigned little-endian | values |
| \`l\` \`L\` \`N\` \`V\` | 32 bits, likewise. \`i\` is \`l\`, and \`I\` is \`L\` | values |
| \`q\` \`Q\` \`J\` \`P\` | 64 bits, likewise; exact up to 2^53 | values |
| \`f\` \`G\` \`g\` | 32-bit float: the machine's order, big-endian, little-endian | values |
| \`d\` \`E\` \`e\` | 64-bit float, likewise | values |
| \`a\` | text padded with NULs, which unpacking keeps | bytes |
| \`A\` | text padded with spaces; unpacking drops trailing white space and NULs | bytes |
| \`Z\` | text that ends with a NUL | bytes |
| \`H\` \`h\` | hexadecimal text: high nibble first, low nibble first | digits |
| \`x\` | a NUL when packing; skipped when unpacking | bytes |
| \`X\` | goes back | bytes |
| \`@\` | goes to an offset; packing fills with NULs or cuts | the offset |

Where no byte order is named, it is the machine's.`,
  needs: [],
  isRestartable: true,
  admitsText: true,
});

export function spread(values: List): List {
  if (values.length === 1 && isList(values[0])) return values[0];
  const items: Value[] = [];
  for (const value of values) {
    if (isList(value)) {
      checkLength('list', items.length + value.length);
      for (const item of value) items.push(item);
    } else {
      items.push(value);
    }
  }
  return items;
}

structModule.define('pack', {
  doc:
    'The values as bytes. A list stands for its items, and bytes serve as text or as one number each. ' +
    'An integer too large for its code keeps its low bits.',
  params: [string('format'), any('values').rest()],
  example: ["struct.pack('nA3C*', 258, 'hi', [7, 8])", '(1 2 68 69 20 7 8)'],
  run: (format, values) => pack(format, spread(values)),
});

structModule.define('pack_from', {
  doc: 'Like `pack`, with the values in a list.',
  params: [string('format'), list('args')],
  example: ["struct.pack_from('v2', [1, 2])", '(1 0 2 0)'],
  run: (format, values) => pack(format, values),
});

structModule.define('unpack', {
  doc:
    'A dictionary of the values in `data` from `offset` on. Here codes are separated by `/`, and each may have a ' +
    'name after its count. Several values under one name get 1, 2, ... after it. Values with no name have those ' +
    'numbers as keys, from 1 again for each code. If the data is too short for the format, the result is false.',
  params: [string('format'), binary('data'), number('offset').default(0)],
  example: ["struct.unpack('nsize/C2flag', bytes([1, 2, 7, 8]))", '{size: 258, flag1: 7, flag2: 8}'],
  run: (format, data, offset) => unpack(format, viewOf(data), whole(offset)),
});
