import fs from 'node:fs';
import { basename, resolve } from 'node:path';
import { system, systemPath } from '../../system/errors';
import { folderPart } from '../../system/paths';
import { bool, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { decodeUtf8 } from '../../vm/values/utf8';
import type { Vm } from '../../vm/vm';
import { move, unpinFolder } from '../core/file/names';
import { methodParam, writeOptions } from './archive';
import { draftIn, isSameFile, statsOf, withFile } from './disk';
import { extractArchive } from './extraction';
import { DEFLATED, FULL_16, MODE, STORED } from './format';
import { maxSizeParam, readOptions, WRITTEN, zipModule } from './module';
import { addFile, addFolder } from './packing';
import { MAX_NARROW_SIZE, ZipWriter } from './writer';

export { zipModule };

const EXTENSION = '.zip';

for (const [name, value, doc] of [
  ['ZIP_STORED', STORED, 'The method that does not compress.'],
  ['ZIP_DEFLATE', DEFLATED, 'The method that compresses with deflate.'],
  ['ZIP_EXT', EXTENSION, 'The extension of an archive.'],
  ['ZIP_MAX', MAX_NARROW_SIZE, 'The limit on the size of an archive that is written without Zip64.'],
  ['ZIP_FILE_MAX', MAX_NARROW_SIZE, 'The limit on the size of a file in such an archive.'],
  ['ZIP_FILE_COUNT_LIMIT', FULL_16, 'The most entries that such an archive may have.'],
] as const) {
  zipModule.constant(name, { doc, value, example: [`zip.${name}`, `${value}`] });
}

const destinationParam = string('destination').default('').refusing('string expected in argument 2 (destination)');

zipModule.define('extract', {
  doc:
    'Unpacks an archive into a folder or the working one, with its times and permissions, and gives true. ' +
    'Nothing is written if a name has `..` or a drive letter, or leads through a link in the folder; a leading `/` ' +
    'is dropped, and a link in the archive becomes a file that holds its target. A file that is there is replaced ' +
    'only once the new one has passed its checksum. An archive that unpacks to more than `max_size` bytes, an ' +
    'addition of blade-ts, raises a `RangeError` at once; the default is 1 GiB, or 20 times the size of the archive ' +
    'if that is more. Zip64 is noticed whatever `is_zip64` says.',
  params: [
    string('file').refusing('string expected in argument 1 (file)'),
    destinationParam,
    bool('is_zip64').default(false).refusing('bool expected in argument 3 (use_zip64)'),
    maxSizeParam,
  ],
  example: [`${WRITTEN}zip.extract('a.zip', 'out'); file('out/docs/a.txt').read()`, 'hello'],
  run: (path, destination, _isZip64, maxSize, vm) => {
    vm.flush();
    unpinFolder(vm, destination);
    extractArchive(path, destination, readOptions(vm, maxSize));
    return true;
  },
});

/** The file that is there stays until `write` has finished the new one. */
function replaceFile(vm: Vm, path: string, write: (fd: number) => void): void {
  const old = statsOf(path);
  if (old?.isFile() === false) throw new Fault('ValueError', `cannot write an archive to ${path}: it is not a file`);
  const target = old ? decodeUtf8(fs.realpathSync.native(systemPath(path), 'buffer')) : path;
  const draft = draftIn(folderPart(target));
  try {
    withFile(draft, 'wx', (fd) => {
      if (old) fs.fchmodSync(fd, old.mode & MODE.access);
      write(fd);
    });
    move(vm, draft, target);
  } finally {
    fs.rmSync(systemPath(draft), { force: true });
  }
}

zipModule.define('compress', {
  doc:
    'Writes an archive of a file, or of all that is in a folder, and gives true. With no `destination`, it is named ' +
    'after `path` and goes in the working folder. It raises if it would pass a limit without Zip64, and any failure ' +
    'leaves the destination as it was.',
  params: [
    string('path').refusing('string expected in argument 1 (path)'),
    destinationParam,
    methodParam.refusing('number expected in argument 3 (compression_method)'),
    bool('use_zip64').default(false).refusing('boolean expected in argument 4 (use_zip64)'),
  ],
  example: [
    "file('b.txt', 'w').write('hi'); zip.compress('b.txt'); zip.ZipArchive('b.txt.zip').read().files[0].name",
    'b.txt',
  ],
  run: (path, destination, method, usesZip64, vm) => {
    vm.flush();
    const options = writeOptions(vm, method, usesZip64);
    const source = statsOf(path);
    if (source === undefined) throw new Fault('Exception', `file ${path} not found`);
    const target = resolve(destination || basename(resolve(path)) + EXTENSION);
    if (isSameFile(target, path)) throw new Fault('ValueError', `cannot write an archive of ${path} over itself`);
    const write = (fd: number): void => {
      const writer = new ZipWriter(fd, { offset: 0, count: 0, directory: Bytes.zeros(0) }, options);
      const fits = source.isDirectory()
        ? addFolder(writer, path, '', (inner) => resolve(inner) === target)
        : addFile(writer, path, basename(path));
      if (!fits) throw new Fault('Exception', 'Zip64 compression required', 'pass true for use_zip64');
      writer.finish();
    };
    system(() => replaceFile(vm, target, write));
    return true;
  },
});
