// `ZipArchive`. Between its calls it holds no descriptor, and all that it knows is in its fields.

import { basename, isAbsolute, parse, relative, resolve, sep } from 'node:path';
import { binary, viewOf } from '../../system/binary';
import { refuseNul, system } from '../../system/errors';
import { bool, dict, either, list, number, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import type { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { List } from '../../vm/values/list';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { isSameFile, statsOf, withFile, WRITE_OR_CREATE } from './disk';
import { DEFLATED, MODE, STORED } from './format';
import { zipFileOf } from './items';
import { maxSizeParam, readOptions, WRITTEN, zipModule } from './module';
import { addFile, addFolder, addFolderEntry, FILE_ACCESS } from './packing';
import { ZipReader } from './reader';
import { ZipWriter, type Progress, type WriteOptions } from './writer';

const ZipArchive = zipModule.defineClass('ZipArchive', {
  doc:
    'An archive at a path, to read or to write anew. The first entry that is added replaces any file there, and the ' +
    'archive is whole once it is saved. Each way of adding gives true, or false if it would pass a limit without Zip64.',
  fields: {
    ...{ comment: null, _file: null, _compression_method: DEFLATED, _is_64: false },
    ...{ _target: null, _ctrl_dir: null, _ctrl_dir_length: 0, _offset: 0 },
  },
});

/** C Blade 0.0.87 has `use_zip64` in the place of the method. */
export const methodParam = either(number, bool)('compression_method').default(DEFLATED);

export function writeOptions(vm: Vm, method: Value, usesZip64: boolean): WriteOptions {
  const { poll } = vm.host;
  if (typeof method === 'boolean') return { method: DEFLATED, usesZip64: method, poll };
  if (method === STORED || method === DEFLATED) return { method, usesZip64, poll };
  throw new Fault('ValueError', `compression method ${display(method)} is neither ZIP_STORED nor ZIP_DEFLATE`);
}

const notOpen = (): Fault => new Fault('Exception', 'zip file not open', 'add something to it, and then save it once');

function pathOf({ $_file }: Instance): string {
  if (typeof $_file === 'string') return $_file;
  throw new Fault('TypeError', 'the ZipArchive has no path', "a subclass's constructor must call parent(path)");
}

/** The working folder may change before the archive is saved. */
function targetOf(self: Instance): string {
  return typeof self.$_target === 'string' ? self.$_target : resolve(pathOf(self));
}

function progressOf({ $_ctrl_dir: directory, $_ctrl_dir_length: count, $_offset: offset }: Instance): Progress {
  const isCount = (value: Value): value is number => Number.isSafeInteger(value) && Number(value) >= 0;
  if (directory instanceof Bytes && isCount(count) && isCount(offset)) return { directory, count, offset };
  throw notOpen();
}

function writing(vm: Vm, self: Instance, write: (writer: ZipWriter) => boolean): boolean {
  vm.flush();
  const options = writeOptions(vm, self.$_compression_method, self.$_is_64 === true);
  const fields = edit(self);
  const target = targetOf(self);
  if (typeof self.$_target !== 'string') [fields.$_target, fields.$_ctrl_dir] = [target, Bytes.zeros(0)];
  const progress = progressOf(self);
  const flags = progress.count === 0 ? WRITE_OR_CREATE : 'r+';
  try {
    return system(() => withFile(target, flags, (fd) => write(new ZipWriter(fd, progress, options))));
  } finally {
    [fields.$_ctrl_dir_length, fields.$_offset] = [progress.count, progress.offset];
  }
}

function entryName(name: string): string {
  refuseNul(name, 'the name of an entry');
  if (name === '') throw new Fault('ValueError', 'the name of an entry cannot be empty');
  return name.replaceAll('\\', '/');
}

function fileName(name: string): string {
  if (!/[\\/]$/.test(name)) return entryName(name);
  throw new Fault('ValueError', `'${name}' is the name of a folder, not of a file`);
}

/** The path from the working folder if it lies in there, and otherwise its own less the root and any dots. */
function folderName(path: string): string {
  const fromHere = relative('.', path);
  const isInside = !isAbsolute(fromHere) && fromHere.split(sep)[0] !== '..';
  const parts = (isInside ? fromHere : path.slice(parse(path).root.length)).split(/[\\/]/);
  return parts.filter((part) => !['', '.', '..'].includes(part)).join('/');
}

function exclusion(paths: List, extensions: List): (path: string) => boolean {
  const excluded = new Set(paths.map((path) => resolve(display(path))));
  const endings = extensions.map((extension) => `.${display(extension)}`);
  return (path) => excluded.has(resolve(path)) || endings.some((ending) => path.endsWith(ending));
}

function numberIn(stat: Dict | undefined, key: string): number | undefined {
  const value = stat?.get(key) ?? undefined;
  if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
  throw new Fault('TypeError', `the ${key} of a file must be a number`);
}

const now = (): number => Date.now() / 1000;
const NAMES = 'a.read().files.map(@(item) => item.name)';

ZipArchive.defineConstructor({
  doc: 'Does not touch the file yet. `use_zip_64` matters only for writing.',
  params: [
    string('path').refusing('string expected in argument 1 (path)'),
    methodParam.refusing('number expected in argument 2 (compression_method)'),
    bool('use_zip_64').default(false).refusing('boolean expected in argument 3 (use_zip_64)'),
  ],
  run: (self, path, givenMethod, givenZip64, vm) => {
    const { method, usesZip64 } = writeOptions(vm, givenMethod, givenZip64);
    const fields = edit(self);
    [fields.$_file, fields.$_compression_method, fields.$_is_64] = [path, method, usesZip64];
  },
});

ZipArchive.define('create_dir', {
  doc: 'Adds an empty folder.',
  params: [string('name')],
  example: ["zip.ZipArchive('a.zip').create_dir('logs')", 'true'],
  run: (self, given, vm) => {
    const name = entryName(given);
    return writing(vm, self, (writer) => addFolderEntry(writer, name, now()));
  },
});

ZipArchive.define('create_file', {
  doc: "Adds a file with the data. `stat` may give its `mtime` and `mode`, as a file's `stats` does.",
  params: [string('path'), binary('data'), dict('stat').optional()],
  example: [`${WRITTEN}a.read().files[0].data.to_string()`, 'hello'],
  run: (self, path, data, stat, vm) => {
    const view = viewOf(data);
    const entry = {
      name: fileName(path),
      modified: numberIn(stat, 'mtime') ?? now(),
      access: (numberIn(stat, 'mode') ?? FILE_ACCESS) & MODE.access,
      size: view.length,
      read: (position: number, length: number) => view.subarray(position, position + length),
    };
    return writing(vm, self, (writer) => writer.add(entry));
  },
});

ZipArchive.define('add_file', {
  doc: 'Adds a file from the disk, under the name `destination` or else the last part of its path.',
  params: [
    string('path').refusing('expected string as argument 1 (path)'),
    string('destination').default('').refusing('expected string as argument 2 (destination)'),
  ],
  example: [
    `file('b.txt', 'w').write('hi'); var a = zip.ZipArchive('a.zip'); a.add_file('b.txt'); a.save()\n${NAMES}`,
    '[b.txt]',
  ],
  run: (self, path, destination, vm) => {
    if (!statsOf(path)?.isFile()) throw new Fault('Exception', `file ${path} not found`);
    if (isSameFile(path, targetOf(self))) throw new Fault('ValueError', `cannot add ${path} to itself`);
    const name = fileName(destination || basename(path));
    return writing(vm, self, (writer) => addFile(writer, path, name));
  },
});

ZipArchive.define('add_directory', {
  doc:
    'Adds all that is in a folder, in the order of the names, following links. Each entry is named by its path from ' +
    'the working folder, or else by its path less the root and any `..`. It leaves out the paths in ' +
    '`file_blacklist`, the extensions (with no dot) in `ext_blacklist`, and the archive itself.',
  params: [
    string('directory').refusing('expected string in argument 1 (directory)'),
    list('file_blacklist').default([]).refusing('expected list in argument 2 (file_blacklist)'),
    list('ext_blacklist').default([]).refusing('expected list in argument 3 (ext_blacklist)'),
  ],
  example: [
    `${WRITTEN}zip.extract('a.zip', 'site'); file('site/b.log', 'w').write('x')\n` +
      `a = zip.ZipArchive('b.zip'); a.add_directory('site', [], ['log']); a.save()\n${NAMES}`,
    '[a.txt]',
  ],
  run: (self, given, paths, extensions, vm) => {
    const folder = given.replaceAll('\\', '/');
    if (!statsOf(folder)?.isDirectory()) throw new Fault('Exception', `directory ${folder} not found`);
    return writing(vm, self, (writer) => addFolder(writer, folder, folderName(folder), exclusion(paths, extensions)));
  },
});

ZipArchive.define('save', {
  doc: 'Finishes the archive. It raises if nothing has been added, or if it has been saved already.',
  example: ["var a = zip.ZipArchive('a.zip'); a.create_dir('logs'); a.save()", 'true'],
  run: (self, vm) => {
    if (typeof self.$_target !== 'string') throw notOpen();
    return writing(vm, self, (writer) => {
      writer.finish();
      edit(self).$_ctrl_dir = null;
      return true;
    });
  },
});

ZipArchive.define('read', {
  doc:
    "Unpacks the archive into a `ZipFile` in memory, and puts the archive's comment, as bytes, in the field " +
    '`comment`. `max_size`, an addition of blade-ts, is as for `extract`.',
  params: [maxSizeParam],
  example: [`${WRITTEN}var item = a.read().files[0]; [item.directory, item.name]`, '[docs, a.txt]'],
  run: (self, maxSize, vm) => {
    vm.flush();
    const path = pathOf(self);
    return ZipReader.open(path, readOptions(vm, maxSize), (reader) => {
      edit(self).$comment = Bytes.copyOf(reader.comment);
      return zipFileOf(vm, path, reader);
    });
  },
});
