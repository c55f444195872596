// The `file` function and the methods of files.

import fs from 'node:fs';
import { basename } from 'node:path';
import { thisOs } from '../../../native/os';
import { wrongType } from '../../../vm/declare/bind';
import { any, number, string, whole } from '../../../vm/declare/params';
import { MethodTable } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { Bytes } from '../../../vm/values/bytes';
import { Dict } from '../../../vm/values/dict';
import { textOfBytes } from '../../../vm/values/text';
import type { Value } from '../../../vm/values/value';
import { globals } from '..';
import { refuseNul, succeeds, system, systemFault, systemPath } from '../../../system/errors';
import { isTerminal } from '../../../system/terminal';
import { DiskFile } from './disk-file';
import type { BladeFile } from './file';
import type * as lines from './lines';
import { deleteFile, move } from './names';
import { StandardStream } from './standard-stream';

export const fileMethods = new MethodTable<BladeFile>('file', 'disk');

globals.define('file', {
  doc:
    'Opens a file, in a mode as C has them: `r`, `w` or `a`, with `+` to both read and write, `b` to read bytes, ' +
    'and `x` to insist on a new file. A file that cannot be opened raises only when it is used.',
  params: [string('path'), string('mode').default('r')],
  needs: 'files',
  contact: 'disk',
  gives: 'file',
  example: ["file('note.txt', 'w').write('hi'); file('note.txt').read()", 'hi'],
  run: (path, mode, vm) => {
    if (path === '') throw new Fault('Exception', 'file path cannot be empty');
    refuseNul(path, 'the path');
    if (!/^[rwa]/.test(mode))
      throw new Fault('ValueError', `invalid file mode '${mode}': it must start with r, w or a`);
    const file = new DiskFile(vm, path, mode);
    file.tryOpen();
    return file;
  },
});

const WRITTEN = "file('f', 'w').write('abc'); var f = file('f', 'r+'); ";

function onDisk(file: BladeFile): DiskFile {
  if (file instanceof DiskFile) return file;
  throw new Fault('Exception', 'method not supported for std files');
}

/** Acts on the file by its path, once its buffered writes are out. */
function atPath<T>(file: BladeFile, act: (path: string | Buffer) => T): T {
  onDisk(file).flush();
  return system(() => act(systemPath(file.path)));
}

function change(file: BladeFile, act: (path: string | Buffer) => void): true {
  atPath(file, act);
  return true;
}

function realDescriptor(file: BladeFile): number | undefined {
  return file instanceof StandardStream ? file.realDescriptor : file.descriptor;
}

for (const [name, isWhole] of [
  ['read', true],
  ['gets', false],
] as const) {
  fileMethods.define(name, {
    doc: isWhole
      ? 'Reads `count` bytes or the rest, as a string or, in mode `b`, as bytes. It opens the file if need be, and closes it.'
      : 'Like `read`, but the file must be open and stays so. Asking for bytes at the end raises.',
    params: [number('count').optional()],
    contact: 'none',
    example: [`${WRITTEN}[f.${name}(2), f.is_open()]`, `[ab, ${String(!isWhole)}]`],
    run: (self, count) => {
      const data = self.read(count === undefined || count <= -1 ? undefined : whole(count), isWhole);
      return self.isBinary ? Bytes.copyOf(data) : textOfBytes(data);
    },
  });
}

fileMethods.define('lines', {
  doc:
    'The rest of the file, or of `io.stdin`, for a `for` loop: a line at a time, so that any size fits in memory. ' +
    'A line ends at LF, CRLF or CR, which it is given without. UTF-16 is decoded and a byte order mark is dropped; other bytes are kept, as by `read`. ' +
    'Mode `b` gives bytes, and there a CR alone ends no line. It opens the file if need be, and closes it at the end.',
  isAddition: true,
  example: [
    "file('f', 'w').write('a\\r\\nb\\n'); var seen = []; for line in file('f').lines() { seen.append(line) }; seen",
    '[a, b]',
  ],
  run: (self, vm) => (require('./lines') as typeof lines).linesOf(self, vm),
});

for (const [name, isWhole] of [
  ['write', true],
  ['puts', false],
] as const) {
  fileMethods.define(name, {
    doc: isWhole
      ? 'Writes a string or, in mode `b`, bytes. It opens the file if need be, and closes it; mode `w` empties it at each opening.'
      : 'Like `write`, but the file must be open and stays so.',
    params: [any('data')],
    contact: 'none',
    example: [`${WRITTEN}f.${name}('X'); f.close(); f.read()`, 'Xbc'],
    run: (self, data) => {
      if (typeof data === 'string') self.write(data, isWhole);
      else if (data instanceof Bytes && self.isBinary) self.write(data.view, isWhole);
      else throw wrongType(name, 1, self.isBinary ? 'bytes' : 'string', data);
      return true;
    },
  });
}

fileMethods.define('open', {
  doc: 'Opens the file again after it was closed.',
  example: [`${WRITTEN}f.read(); f.open(); f.gets(1)`, 'a'],
  run: (self) => self.tryOpen(),
});

fileMethods.define('close', {
  doc: 'Writes out what is buffered and closes the file.',
  example: [`${WRITTEN}f.close(); f.is_open()`, 'false'],
  run: (self) => self.close(),
});

fileMethods.define('is_open', {
  doc: 'Whether it is open.',
  example: [`${WRITTEN}f.is_open()`, 'true'],
  run: (self) => self.isOpen,
});
fileMethods.define('is_closed', {
  doc: 'Whether it is closed.',
  example: [`${WRITTEN}f.is_closed()`, 'false'],
  run: (self) => !self.isOpen,
});

fileMethods.define('flush', {
  doc: 'Writes out what is buffered.',
  example: [`${WRITTEN}f.puts('X'); f.flush(); file('f').read()`, 'Xbc'],
  run: (self) => {
    if (!self.isOpen) throw systemFault('ENOTSUP', 'I/O operation on closed file');
    self.flush();
  },
});

fileMethods.define('seek', {
  doc: 'Moves to `offset` bytes after the start (`whence` 0), the current position (1) or the end (2).',
  params: [number('offset'), number('whence')],
  example: [`${WRITTEN}f.seek(-1, 2); f.gets()`, 'c'],
  run: (self, offset, whence) => {
    onDisk(self).seek(whole(offset), whole(whence));
    return true;
  },
});

fileMethods.define('tell', {
  doc: 'The position in bytes, or -1 if it is closed.',
  example: [`${WRITTEN}f.gets(2); f.tell()`, '2'],
  run: (self) => onDisk(self).tell(),
});

fileMethods.define('exists', {
  doc: 'Whether there is a file or a folder at its path.',
  example: ["file('absent').exists()", 'false'],
  run: (self) => atPath(self, fs.existsSync),
});

/** Node names only some of them on Windows. */
const [S_IRUSR, S_IWUSR, S_IXUSR, S_IFMT, S_IFLNK] = [0o400, 0o200, 0o100, 0o170000, 0o120000];

type Statistic =
  'size' | 'mode' | 'dev' | 'ino' | 'nlink' | 'uid' | 'gid' | 'mtimeMs' | 'atimeMs' | 'ctimeMs' | 'blocks' | 'blksize';

export function describeStats(stats: Readonly<Record<Statistic, number>>): Dict {
  const { size, mode, dev, ino, nlink, uid, gid, blocks, blksize } = stats;
  const [mtime, atime, ctime] = [stats.mtimeMs, stats.atimeMs, stats.ctimeMs].map((time) => Math.floor(time / 1000));
  return Dict.of({
    is_readable: (mode & S_IRUSR) !== 0,
    is_writable: (mode & S_IWUSR) !== 0,
    is_executable: (mode & S_IXUSR) !== 0,
    is_symbolic: (mode & S_IFMT) === S_IFLNK,
    ...{ size, mode, dev, ino, nlink, uid, gid, mtime, atime, ctime, blocks, blksize },
  });
}

fileMethods.define('stats', {
  doc: 'A dictionary of what the system knows of the file: its permissions, `size`, `mode`, owner and times.',
  gives: 'dict',
  example: [`${WRITTEN}f.stats().size`, '3'],
  run: (self) => {
    if (!(self instanceof StandardStream)) return describeStats(atPath(self, (path) => fs.lstatSync(path)));
    const reads = self.stream === 'stdin';
    return Dict.of({ is_readable: reads, is_writable: !reads, is_executable: false, size: 1 });
  },
});

fileMethods.define('delete', {
  doc: 'Closes the file and removes it.',
  example: [`${WRITTEN}f.delete(); f.exists()`, 'false'],
  run: (self, vm) => {
    onDisk(self).close();
    return change(self, () => deleteFile(vm, self.path));
  },
});

fileMethods.define('rename', {
  doc: 'Closes the file and moves it to the path.',
  params: [string('path')],
  example: [`${WRITTEN}f.rename('g'); file('g').read()`, 'abc'],
  run: (self, target, vm) => {
    if (target === '') throw systemFault('ENOTSUP', 'file name cannot be empty');
    refuseNul(target, 'the path');
    onDisk(self).close();
    return change(self, () => move(vm, self.path, target));
  },
});

fileMethods.define('copy', {
  doc: 'Closes the file and copies it to the path.',
  contact: 'outside',
  params: [string('path')],
  example: [`${WRITTEN}f.copy('g'); file('g').read()`, 'abc'],
  run: (self, target) => {
    const destination = systemPath(target);
    onDisk(self).close();
    return change(self, (path) => fs.copyFileSync(path, destination));
  },
});

fileMethods.define('symlink', {
  doc: 'Makes a symbolic link to the file at the path, and tells whether that worked.',
  params: [string('path')],
  example: [`${WRITTEN}f.symlink('link'); file('link').read()`, 'abc'],
  run: (self, link) =>
    atPath(self, (path) => {
      fs.accessSync(path);
      return succeeds(() => fs.symlinkSync(path, systemPath(link)));
    }),
});

fileMethods.define('truncate', {
  doc: 'Cuts or pads the file to `size` bytes.',
  params: [number('size').default(0)],
  example: [`${WRITTEN}f.truncate(1); f.read()`, 'a'],
  run: (self, size) => {
    if (size < 0) throw systemFault('EINVAL');
    onDisk(self).forgetContents();
    return change(self, (path) => fs.truncateSync(path, whole(size)));
  },
});

fileMethods.define('chmod', {
  doc: "Sets the file's permissions.",
  params: [number('mode')],
  example: [`${WRITTEN}f.chmod(0c600); oct(f.stats().mode)`, '100600'],
  run: (self, mode) => change(self, (path) => fs.chmodSync(path, whole(mode))),
});

fileMethods.define('set_times', {
  doc: 'Sets when it was last read and last changed, in seconds since 1970. -1 keeps a time as it is.',
  params: [number('atime'), number('mtime')],
  example: [`${WRITTEN}f.set_times(-1, 5000); f.stats().mtime`, '5000'],
  run: (self, accessed, modified) =>
    change(self, (path) => {
      const { atime, mtime } = fs.statSync(path);
      const dateOf = (seconds: number, kept: Date): Date => (seconds === -1 ? kept : new Date(whole(seconds) * 1000));
      fs.utimesSync(path, dateOf(accessed, atime), dateOf(modified, mtime));
    }),
});

fileMethods.define('path', {
  doc: 'The path as it was given.',
  gives: 'string',
  example: ["file('./a.txt').path()", './a.txt'],
  run: (self) => onDisk(self).path,
});

fileMethods.define('abs_path', {
  doc: 'The absolute path, with links resolved. The file must exist.',
  gives: 'string',
  example: [`${WRITTEN}f.abs_path().ends_with('/f')`, 'true'],
  run: (self) => textOfBytes(atPath(self, (path) => fs.realpathSync.native(path, 'buffer'))),
});

function terminalName(file: BladeFile): Value {
  const fd = realDescriptor(file);
  if (fd === undefined || !isTerminal(fd)) return null;
  return system(() => thisOs().terminals.nameOf(fd));
}

fileMethods.define('name', {
  doc: "The last part of the path. For a standard stream, its terminal's name or nil.",
  gives: 'string',
  example: ["file('docs/a.txt').name()", 'a.txt'],
  run: (self) => (self instanceof StandardStream ? terminalName(self) : basename(self.path)),
});

fileMethods.define('mode', {
  doc: 'The mode that it was opened in.',
  gives: 'string',
  example: ["file('a.txt').mode()", 'r'],
  run: (self) => self.mode,
});

fileMethods.define('number', {
  doc: 'Its file descriptor, or -1 if it is closed.',
  example: ["file('absent').number()", '-1'],
  run: (self) => self.descriptor,
});

fileMethods.define('is_tty', {
  doc: 'Whether it is a terminal.',
  example: [`${WRITTEN}f.is_tty()`, 'false'],
  run: (self) => isTerminal(realDescriptor(self) ?? -1),
});
