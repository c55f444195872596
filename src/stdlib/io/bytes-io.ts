// Bytes that act as a file. All of its state is in Blade fields.

import { any, bytes, either, number, paramKind, string, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { changeWhole } from '../../vm/values/whole-change';
import { bytesOf } from '../../system/streams/descriptors';
import { ioModule, SEEK_CUR, SEEK_END, SEEK_SET } from './module';

export const BytesIO = ioModule.defineClass('BytesIO', {
  doc: 'Bytes in memory, with the methods of a file. The field `source` holds them.',
  fields: { source: null, _mode: 'r', _open: true, _position: 0, _is_own: false, _number: -1, _atime: 0, _mtime: 0 },
});

const BLOCK_SIZE = 4096;
/** Far above the descriptors of real files. */
const FIRST_NUMBER = 1 << 24;
const ABC = "var b = io.BytesIO('abc'.to_bytes(), 'r+'); ";

class Numbering {
  next = FIRST_NUMBER;
}

const now = (): number => Date.now() / 1000;
const isOpen = (self: Instance): boolean => self.$_open === true;
const modeOf = ({ $_mode: mode }: Instance): string => (typeof mode === 'string' ? mode : '');
const canRead = (self: Instance): boolean => isOpen(self) && /[ra+]/.test(modeOf(self));
const canWrite = (self: Instance): boolean => isOpen(self) && /[wa+]/.test(modeOf(self));

function sourceOf({ $source: source }: Instance): Bytes {
  if (source instanceof Bytes) return source;
  throw new Fault('Exception', 'this BytesIO has no bytes: it was deleted, or its constructor did not run');
}

/** The bytes that the constructor was given are the caller's, so the first change is made to a copy. */
function sourceToChange(self: Instance): Bytes {
  if (self.$_is_own !== true) [edit(self).$source, edit(self).$_is_own] = [Bytes.copyOf(sourceOf(self).view), true];
  edit(self).$_mtime = now();
  return sourceOf(self);
}

/** The source may have shrunk since the position was set. */
function positionOf(self: Instance): number {
  const position = typeof self.$_position === 'number' ? whole(self.$_position) : 0;
  return Math.max(0, Math.min(position, sourceOf(self).length));
}

function open(self: Instance): void {
  sourceOf(self);
  [edit(self).$_open, edit(self).$_position] = [true, 0];
}

function read(self: Instance, length: number): Bytes {
  const start = positionOf(self);
  if (!canRead(self)) throw new Fault('Exception', 'I/O not open for reading');
  const part = Bytes.copyOf(sourceOf(self).view.subarray(start, length < 0 ? undefined : start + whole(length)));
  [edit(self).$_position, edit(self).$_atime] = [start + part.length, now()];
  return part;
}

function write(self: Instance, data: string | Bytes): number {
  const start = modeOf(self).includes('a') ? sourceOf(self).length : positionOf(self);
  if (!canWrite(self)) throw new Fault('Exception', 'I/O not open for writing');
  const written = typeof data === 'string' ? bytesOf(data) : data.view;
  const source = sourceToChange(self);
  changeWhole(() => {
    source.resize(Math.max(source.length, start + written.length));
    source.overwrite(start, written);
    edit(self).$_position = start + written.length;
  });
  return written.length;
}

BytesIO.defineConstructor({
  doc: 'It starts open, at the first byte. Mode `r` reads, `w` writes, `a` reads and appends, and `+` adds the other.',
  params: [
    bytes('source').refusing('BytesIO must take source from a bytearray'),
    string('mode').default('r').refusing('invalid I/O mode', 'ValueError'),
  ],
  example: ['io.BytesIO(bytes([1, 2])).read()', '(1 2)'],
  run: (self, source, mode, vm) => {
    const fields = edit(self);
    fields.$source = source;
    fields.$_mode = mode || 'r';
    fields.$_number = vm.service(Numbering).next++;
    fields.$_ctime = now();
  },
});

BytesIO.define('open', {
  doc: 'Opens it, and goes back to the first byte.',
  example: [`${ABC}b.read(); b.open(); b.gets(1)`, '(61)'],
  run: open,
});

BytesIO.define('close', {
  doc: 'Closes it. The bytes stay.',
  example: [`${ABC}b.close(); b.is_open()`, 'false'],
  run: (self) => {
    edit(self).$_open = false;
  },
});

BytesIO.define('is_open', { doc: 'Whether it is open.', example: [`${ABC}b.is_open()`, 'true'], run: isOpen });

BytesIO.define('is_closed', {
  doc: 'Whether it is closed.',
  example: [`${ABC}b.read(); b.is_closed()`, 'true'],
  run: (self) => !isOpen(self),
});

const length = number('length').default(-1).refusing('length must be a number');
const data = either(string, bytes)('data').refusing('string or bytes expected');

BytesIO.define('read', {
  doc: 'Reads up to `length` bytes, opening it first if need be. With no length it reads the rest and closes it.',
  params: [length],
  example: [`${ABC}[b.read(2), b.read(), b.is_open()]`, '[(61 62), (63), false]'],
  run: (self, count) => {
    if (!isOpen(self)) open(self);
    const part = read(self, count);
    if (count < 0) edit(self).$_open = false;
    return part;
  },
});

BytesIO.define('gets', {
  doc: 'Like `read`, but it must be open and stays so.',
  params: [length],
  example: [`${ABC}[b.gets(), b.gets()]`, '[(61 62 63), ()]'],
  run: read,
});

BytesIO.define('write', {
  doc: 'Writes at the position, or in mode `a` at the end, and closes it. Gives the number of bytes written.',
  params: [data],
  example: [`${ABC}b.write('X'); b.write('Y'); b.read().to_string()`, 'XYc'],
  run: (self, written) => {
    sourceOf(self);
    edit(self).$_open = true;
    const count = write(self, written);
    edit(self).$_open = false;
    return count;
  },
});

BytesIO.define('puts', {
  doc: 'Like `write`, but it must be open and stays so.',
  params: [data],
  example: [`${ABC}[b.puts('é'), b.gets()]`, '[2, (63)]'],
  run: write,
});

const seekType = paramKind(
  'int',
  (type): type is number => type === SEEK_SET || type === SEEK_CUR || type === SEEK_END,
);

BytesIO.define('seek', {
  doc:
    'Moves to `position` bytes after the start or the current position, or with `SEEK_END` *before* the end. ' +
    'If that is outside the bytes it stays, and gives false.',
  params: [
    number('position').refusing('invalid I/O seek position'),
    seekType('seek_type').default(SEEK_SET).refusing('invalid seek type', 'ValueError'),
  ],
  example: [`${ABC}b.seek(1, io.SEEK_END); b.gets()`, '(63)'],
  run: (self, offset, type) => {
    const [size, distance] = [sourceOf(self).length, whole(offset)];
    const target = type === SEEK_END ? size - distance : distance + (type === SEEK_CUR ? positionOf(self) : 0);
    if (target < 0 || target > size) return false;
    edit(self).$_position = target;
    return true;
  },
});

BytesIO.define('tell', { doc: 'The position in bytes.', example: [`${ABC}b.gets(2); b.tell()`, '2'], run: positionOf });

BytesIO.define('truncate', {
  doc: 'Drops all but the first `length` bytes.',
  params: [number('length').default(0).refusing('invalid I/O data truncation length')],
  example: [`${ABC}b.truncate(1); b.source`, '(61)'],
  run: (self, kept) => {
    if (!(kept >= 0)) throw new Fault('ValueError', 'invalid I/O data truncation length');
    if (kept < sourceOf(self).length) sourceToChange(self).resize(whole(kept));
    return true;
  },
});

BytesIO.define('copy', {
  doc: 'A new `BytesIO` in the same mode, with a copy of the bytes.',
  example: [`${ABC}var c = b.copy(); b.truncate(); c.read()`, '(61 62 63)'],
  run: (self, vm) => vm.construct(BytesIO, Bytes.copyOf(sourceOf(self).view), modeOf(self)),
});

BytesIO.define('delete', {
  doc: 'Empties the bytes and closes it for good: whatever needs them raises from then on.',
  example: [`${ABC}b.delete(); b.source`, 'nil'],
  run: (self) => {
    sourceOf(self).resize(0);
    [edit(self).$source, edit(self).$_open, edit(self).$_number] = [null, false, -1];
    return true;
  },
});

BytesIO.define('stats', {
  doc: "A dictionary with the keys of a file's `stats`. Those that only a disk can fill are 0.",
  example: [`${ABC}b.stats().size`, '3'],
  run: (self) => {
    const size = sourceOf(self).length;
    return Dict.of({
      is_readable: canRead(self),
      is_writable: canWrite(self),
      is_executable: false,
      is_symbolic: false,
      ...{ size, mode: 0, dev: 0, ino: 0, nlink: 0, uid: 0, gid: 0 },
      ...{ mtime: self.$_mtime, atime: self.$_atime, ctime: self.$_ctime },
      blocks: Math.max(1, Math.floor(size / BLOCK_SIZE)),
      blksize: BLOCK_SIZE,
    });
  },
});

BytesIO.define('set_times', {
  doc: 'Sets when it was last read and last changed, in seconds since 1970. -1 keeps a time as it is.',
  params: [number('atime').refusing('atime must be a number'), number('mtime').refusing('mtime must be a number')],
  example: [`${ABC}b.set_times(-1, 5000); b.stats().mtime`, '5000'],
  run: (self, accessed, modified) => {
    if (accessed !== -1) edit(self).$_atime = accessed;
    if (modified !== -1) edit(self).$_mtime = modified;
    return true;
  },
});

BytesIO.define('mode', { doc: 'The mode that it was made with.', example: [`${ABC}b.mode()`, 'r+'], run: modeOf });

BytesIO.define('number', {
  doc: 'An integer that stands in for a file descriptor, or -1 once it is deleted.',
  example: [`${ABC}b.number() != b.copy().number()`, 'true'],
  run: (self) => self.$_number,
});

BytesIO.define('flush', { doc: 'Does nothing, since nothing is buffered.', run: () => undefined });

/** The methods of a file that mean nothing in memory. */
const FIXED_ANSWERS: readonly (readonly [name: string, params: string[], answer: boolean | '', why: string])[] = [
  ['exists', [], true, 'it is in memory'],
  ['is_tty', [], false, 'it is no terminal'],
  ['symlink', ['path'], false, 'nothing can link to it'],
  ['rename', ['new_name'], false, 'it has no name to change'],
  ['chmod', ['mode'], false, 'it has no permissions'],
  ['path', [], '', 'it has no path'],
  ['abs_path', [], '', 'it has no path'],
  ['name', [], '', 'it has no name'],
];

for (const [name, params, answer, why] of FIXED_ANSWERS) {
  const spelt = answer === '' ? "''" : String(answer);
  BytesIO.define(name, {
    doc: `Always \`${spelt}\`, since ${why}.`,
    params: params.map((param) => any(param)),
    run: () => answer,
  });
}
