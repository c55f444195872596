// What `file.lines()` gives: something for `for` to go through, which holds one line at a time.

import { encodingOf } from '../../../lexer/decode';
import { AT_LINE_FEEDS, holdsLine, takeLine, type LineEnds, type Unread } from '../../../system/streams/lines';
import { any } from '../../../vm/declare/params';
import { ClassSpec } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { Bytes } from '../../../vm/values/bytes';
import { edit, type Instance } from '../../../vm/values/class';
import { admit, textOfBytes } from '../../../vm/values/text';
import type { Vm } from '../../../vm/vm';
import { DiskFile } from './disk-file';
import { BladeFile } from './file';

export const Lines = new ClassSpec(['io', 'Lines'], {
  doc: 'What `lines()` of a file gives, for a `for` loop. Each line is read as the loop comes to it.',
  isAddition: true,
  fields: { _file: null, _line: null, _encoding: null },
});

interface Reading {
  readonly ends: LineEnds;
  readonly decode: (line: Uint8Array) => string | Bytes;
}

function wideReading(encoding: string, low: 0 | 1): Reading {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return {
    ends: { width: 2, low, includesLoneReturn: true },
    decode: (line) => admit((decoder ??= new TextDecoder(encoding, { ignoreBOM: true })).decode(line)),
  };
}

const READINGS = new Map<string | undefined, Reading>([
  ['bytes', { ends: AT_LINE_FEEDS, decode: (line) => Bytes.copyOf(line) }],
  ['utf-8', { ends: { ...AT_LINE_FEEDS, includesLoneReturn: true }, decode: textOfBytes }],
  ['utf-16le', wideReading('utf-16le', 0)],
  ['utf-16be', wideReading('utf-16be', 1)],
]);

/** Less than this, with no byte order mark, is too little to be taken for UTF-16. */
const FEWEST_TELLING_BYTES = 4;

/** `undefined` at the end. It waits for a second byte only to see a byte order mark, since a typed line may be empty. */
function sniff(input: Unread): string | undefined {
  const head = input.look(1);
  if (head.length === 0) return undefined;
  if (head[0] >= 0xfe) return encodingOf(input.look(2));
  return head.length < FEWEST_TELLING_BYTES ? 'utf-8' : encodingOf(head);
}

/** The file knows it too, for a second loop that goes on where the first has stopped. */
function encodingFor(self: Instance, file: BladeFile): string | undefined {
  if (typeof self.$_encoding === 'string') return self.$_encoding;
  file.encodingOfLines ??= file.scan(sniff, () => false);
  edit(self).$_encoding = file.encodingOfLines ?? null;
  return file.encodingOfLines;
}

function nextLine(self: Instance, file: BladeFile, isFirst: boolean): string | Bytes | undefined {
  const reading = READINGS.get(file.isBinary ? 'bytes' : encodingFor(self, file));
  if (reading === undefined) return undefined;
  const { ends, decode } = reading;
  const line = file.scan(
    (input) => {
      const bytes = takeLine(input, ends);
      return bytes && decode(bytes);
    },
    (atHand) => holdsLine(atHand, ends),
  );
  return isFirst && typeof line === 'string' ? line.replace(/^\ufeff/, '') : line;
}

Lines.define('@itern', {
  doc: 'Reads the next line, and gives its number from 0, or nil at the end.',
  params: [any('index').optional()],
  run: (self, index) => {
    const { $_file: file } = self;
    if (!(file instanceof BladeFile))
      throw new Fault('ValueError', 'these lines belong to no file', 'call lines() on one');
    const line = nextLine(self, file, typeof index !== 'number');
    if (line === undefined) {
      file.close();
      return null;
    }
    edit(self).$_line = line;
    return typeof index === 'number' ? index + 1 : 0;
  },
});

Lines.define('@iter', { doc: 'The line that was read last.', params: [any('index')], run: (self) => self.$_line });

export function linesOf(file: BladeFile, vm: Vm): Instance {
  if (file instanceof DiskFile) {
    file.checkReadable();
    if (!file.isOpen) file.open();
    if (file.tell() === 0) file.encodingOfLines = undefined;
  }
  const lines = vm.builtins.blankInstance(Lines);
  edit(lines).$_file = file;
  return lines;
}
