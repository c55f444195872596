import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { bladeFunction, hex } from '../support/properties';
import { scratch } from '../support/scratch';
import { IS_WINDOWS } from '../support/systems';
import { runs, type Random } from './random';
import { awkwardText, damagedBytes, NO_TIMEOUT, unlessRefused } from './texts';

type Files = [name: string, data: Uint8Array][];

const withZip = <Result>(code: string) => bladeFunction<Result>(`import zip\n${code}`, { allow: ['files'] });
const write = withZip(`(@(path, files, method, is_zip64) {
  var archive = zip.ZipArchive(path, method, is_zip64)
  for entry in files archive.create_file(entry[0], entry[1])
  archive.save()
})`);
const read = withZip<Files>(`(@(path) {
  return zip.ZipArchive(path).read().files.map(@(item) => ['\${item.directory}/\${item.name}', item.data])
})`);
const extract = withZip('(@(path, folder) => zip.extract(path, folder))');
const exportAll = withZip('(@(path, folder) => zip.ZipArchive(path).read().export(folder))');

function randomData(random: Random) {
  const noise = () => Uint8Array.from(random.several(0, 200, () => random.below(256)));
  return random.either(noise, () => Buffer.from(awkwardText(random).repeat(random.chance(5) ? 3000 : 1)));
}

/** A new `a.zip` in the folder. */
function archiveIn(folder: string, random: Random, files: Files) {
  const archive = path.join(folder, 'a.zip');
  write(archive, files, random.pick([0, 8]), random.chance(30));
  return archive;
}

function plainFiles(random: Random): Files {
  const folder = () => random.several(1, 3, () => random.pick(['a', 'b c', 'é', '日本', '.d', '..e'])).join('/');
  return random.several(1, 4, folder).map((name, index) => [`${name}/${index}😀.txt`, randomData(random)]);
}

const inHex = (files: Files) => files.map(([name, data]) => [name, hex(data)]);

/** Every path, with the contents of the files, that is not in `left`. It follows no link. */
function treeOf(folder: string, left: readonly string[]): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const inner = path.join(folder, entry.name);
    if (left.includes(inner)) return [];
    if (entry.isDirectory()) return [inner, ...treeOf(inner, left)];
    const { mode, mtimeMs } = fs.lstatSync(inner);
    return `${inner} ${mode} ${mtimeMs} ${fs.readFileSync(inner, 'utf8')}`;
  });
}

test(
  'an archive gives back what was put in, in memory and on the disk',
  () => {
    const folder = scratch();
    const out = path.join(folder, 'out');
    for (const random of runs(40)) {
      const files = plainFiles(random);
      const archive = archiveIn(folder, random, files);
      expect(inHex(read(archive))).toEqual(inHex(files));
      random.pick([extract, exportAll])(archive, out);
      expect(inHex(files.map(([name]) => [name, fs.readFileSync(path.join(out, name))]))).toEqual(inHex(files));
      fs.rmSync(out, { recursive: true });
    }
  },
  NO_TIMEOUT,
);

test(
  'a damaged archive is refused in plain words, or gives only data that was put in',
  () => {
    const folder = scratch();
    for (const random of runs(40)) {
      const files = plainFiles(random);
      const archive = archiveIn(folder, random, files);
      const whole = fs.readFileSync(archive);
      // Data is nil if the damage marks it as encrypted, and empty if it clears both the size and the checksum.
      const possible = ['', ...files.map(([, data]) => hex(data))];
      for (const damaged of random.several(10, 10, () => damagedBytes(random, whole))) {
        fs.writeFileSync(archive, damaged);
        const found: [string, Uint8Array | null][] = unlessRefused(hex(damaged), () => read(archive)) ?? [];
        for (const [, data] of found) if (data !== null) expect(possible).toContain(hex(data));
      }
    }
  },
  NO_TIMEOUT,
);

test(
  'an extraction changes nothing outside its folder',
  () => {
    // Deeper than any name climbs, so that even a failure stays in the scratch folder.
    const DEEP = '1/2/3/4/5/6';
    const root = scratch({ [`${DEEP}/beside/kept`]: 'kept' });
    const [out, beside] = ['out', 'beside'].map((name) => path.join(root, DEEP, name));
    const parts = ['..', '..', '.', '', 'a', 'beside', 'kept', 'to-folder', 'to-file', '.. ', '...', '%2e%2e', '．．'];
    const nameOf = (random: Random) =>
      (random.chance(10) ? beside + path.sep : './') +
      random.several(0, 3, () => random.pick(parts) + random.pick(['/', '/', '\\'])).join('') +
      random.pick(parts.filter((part) => part !== ''));
    const untouched = [out, path.join(root, 'a.zip')];
    const before = treeOf(root, untouched);
    let extracted = 0;
    for (const random of runs(150)) {
      fs.mkdirSync(out);
      if (!IS_WINDOWS) fs.symlinkSync(beside, path.join(out, 'to-folder'));
      if (!IS_WINDOWS) fs.symlinkSync(path.join(beside, 'kept'), path.join(out, 'to-file'));
      const files = random.several(1, 2, (): Files[number] => [nameOf(random), Buffer.from('new')]);
      const archive = archiveIn(root, random, files);
      if (random.chance(20)) fs.writeFileSync(archive, damagedBytes(random, fs.readFileSync(archive)));
      if (unlessRefused(files, () => random.pick([extract, exportAll])(archive, out))) extracted++;
      expect(treeOf(root, untouched)).toEqual(before);
      fs.rmSync(out, { recursive: true });
    }
    expect(extracted).toBeGreaterThan(10);
  },
  NO_TIMEOUT,
);
