// The class `GZ`.

import { number, string, whole } from '../../vm/declare/params';
import { ClassSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { binary, viewOf } from '../../system/binary';
import { refuseStandIn } from '../../vm/values/native-object';
import { GzReader, GzStream, GzWriter, openGz } from './gz-streams';
import { tuningOf } from './settings';

export const GZ = new ClassSpec(['zlib', 'GZ'], {
  doc: 'A gzip file, read or written in pieces. One that is still being written when the program ends is completed.',
});

export const GZ_PARAMS = [string('path'), string('mode').default('rb')] as const;

const WRITING = "var gz = zlib.GZ('a.gz', 'w'); gz.write('hello'); ";
export const WRITTEN = `${WRITING}gz.close(); `;
const READING = `${WRITTEN}gz = zlib.GZ('a.gz'); `;

function streamOf({ $_ptr: stream }: Instance): GzStream {
  refuseStandIn(stream);
  if (stream instanceof GzStream && stream.file.isOpen) return stream;
  throw new Fault('Exception', 'the gzip file is not open');
}

function readerOf(self: Instance): GzReader {
  const stream = streamOf(self);
  if (stream instanceof GzReader) return stream;
  throw new Fault('Exception', 'stream not open for reading');
}

function writerOf(self: Instance): GzWriter {
  const stream = streamOf(self);
  if (stream instanceof GzWriter) return stream;
  throw new Fault('Exception', 'stream not open for writing');
}

GZ.defineConstructor({
  doc:
    'Opens the file to read (`r`), write (`w`) or append (`a`). For writing, the mode may also have a level from ' +
    '`0` to `9`; a strategy: `f` filtered, `h` Huffman only, `R` run-length or `F` fixed; ' +
    '`x` to insist on a new file; and `T` to write without compressing.',
  params: GZ_PARAMS,
  needs: 'files',
  example: ["zlib.GZ('a.gz', 'wb9').close()", 'true'],
  run: (self, path, mode, vm) => {
    edit(self).$_ptr = openGz(vm, path, mode);
  },
});

GZ.define('read', {
  doc:
    'The next `length` bytes, or fewer at the end. Several gzip streams in a row read as one, and a file that is not ' +
    'gzip reads as it is. Damaged data raises. A file that ends too soon gives what it has, and `close` is then false.',
  params: [number('length').default(1)],
  example: [`${READING}gz.read(100).to_string()`, 'hello'],
  run: (self, length) => {
    if (length < 0) throw new Fault('ValueError', 'read() cannot read a negative number of bytes');
    return readerOf(self).read(whole(length));
  },
});

GZ.define('write', {
  doc: 'Adds the data, and gives its length in bytes.',
  params: [binary('data')],
  example: [`${WRITING}gz.write('é')`, '2'],
  run: (self, data) => {
    const view = viewOf(data);
    writerOf(self).write(view);
    return view.length;
  },
});

GZ.define('eof', {
  doc: 'Whether a read has asked for more than there was.',
  example: [`${READING}gz.read(5); var before = gz.eof(); gz.read(); [before, gz.eof()]`, '[false, true]'],
  run: (self) => {
    const stream = streamOf(self);
    return stream instanceof GzReader && stream.isAtEnd;
  },
});

GZ.define('clear_error', {
  doc: 'Forgets that the end was reached, so that reading can go on in a file that has grown.',
  example: [`${READING}gz.read(9); gz.clear_error(); gz.eof()`, 'false'],
  run: (self) => {
    const stream = streamOf(self);
    stream.seek(stream.position);
  },
});

GZ.define('direct', {
  doc: 'Whether the data passes unchanged: the file being read is not gzip, or the mode has `T`.',
  example: [`${READING}gz.direct()`, 'false'],
  run: (self) => streamOf(self).isDirect,
});

GZ.define('set_params', {
  doc: 'Sets the level and the strategy, as in `compress`, for what is written from now on.',
  params: [number('level'), number('strategy')],
  example: [`${WRITING}gz.set_params(zlib.BEST_SPEED, zlib.RLE)`, 'true'],
  run: (self, level, strategy) => {
    writerOf(self).retune(tuningOf(level, strategy));
    return true;
  },
});

GZ.define('seek', {
  doc:
    'Moves to `offset` bytes of uncompressed data after the start (`SEEK_SET`) or the present position (`SEEK_CUR`), and gives ' +
    'the new position, or -1 if it cannot. When writing it goes only forward, and writes zeros on the way.',
  params: [number('offset'), number('whence').default(0)],
  example: [`${READING}gz.seek(3); gz.read(2).to_string()`, 'lo'],
  run: (self, offset, whence) => {
    const stream = streamOf(self);
    const position = whole(offset) + [0, stream.position][whence];
    return position >= 0 && Number.isSafeInteger(position) && stream.seek(position) ? position : -1;
  },
});

GZ.define('rewind', {
  doc: 'Goes back to the start, and gives 0. When writing it does nothing, and gives -1.',
  example: [`${READING}gz.read(3); gz.rewind(); gz.read().to_string()`, 'h'],
  run: (self) => {
    const stream = streamOf(self);
    return stream instanceof GzReader && stream.seek(0) ? 0 : -1;
  },
});

GZ.define('tell', {
  doc: 'The position in the uncompressed data.',
  example: [`${WRITING}gz.tell()`, '5'],
  run: (self) => streamOf(self).position,
});

GZ.define('offset', {
  doc: 'How far the compressed file has been read or written, for showing progress.',
  example: [`${READING}gz.read(9); gz.offset() == file('a.gz').stats().size`, 'true'],
  run: (self) => streamOf(self).offset,
});

GZ.define('close', {
  doc: 'Completes and closes the file. False if it was closed already, or if reading found it cut short.',
  example: [`${WRITING}[gz.close(), gz.close()]`, '[true, false]'],
  run: ({ $_ptr: stream }) => stream instanceof GzStream && stream.file.isOpen && stream.close(),
});
