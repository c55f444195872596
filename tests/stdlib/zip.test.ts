import { describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { blade, ON_WORKERS } from '../support/command';
import { complaint, evaluate, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

/** Only there does `npm test` install Python, zip and unzip. */
const withTools = process.platform === 'linux' ? test : test.skip;
const withLinks = process.platform === 'win32' ? test.skip : test;

/** An odd second, which the time in a header cannot hold. */
const TIME = 1_600_000_001;

const quoted = (text: string) => `'${text.replaceAll('\\', '\\\\')}'`;
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' }, encoding: 'utf8' });
const python = (cwd: string, code: string) => run(cwd, 'python3', '-W', 'ignore', '-c', `import zipfile\n${code}`);

/** Code in which `at('x')` is a path in the folder. */
const inFolder = (folder: string, code: string) =>
  `import os\nimport zip\ndef at(name) { return os.join_paths(${quoted(folder)}, name) }\n${code}`;
const EXTRACT = "zip.extract(at('a.zip'), at('out'))";
const READ = "zip.ZipArchive(at('a.zip')).read()";
const NAMES = `${READ}.files.map(@(item) => item.directory + '|' + item.name)`;

const refusal = (folder: string, code = EXTRACT) =>
  complaint(inFolder(folder, code))
    .replaceAll(folder + path.sep, '')
    .replaceAll(path.sep, '/');

/** Each file's text, and null for each folder. */
function tree(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const contentsOf = (file: string) => (fs.statSync(file).isFile() ? fs.readFileSync(file, 'utf8') : null);
  return Object.fromEntries(names.map((name) => [name.replaceAll(path.sep, '/'), contentsOf(path.join(folder, name))]));
}

/** A new folder with `a.zip`, which has a stored file of each name. */
function archiveOf(files: Record<string, string>, method = 'zip.ZIP_STORED') {
  const folder = scratch();
  const code = `var a = zip.ZipArchive(at('a.zip'), ${method})\nfor name, data in files a.create_file(name, data)\na.save()`;
  evaluate(inFolder(folder, code), { files });
  return folder;
}

function alter(folder: string, change: (data: Buffer, central: number) => unknown) {
  const file = path.join(folder, 'a.zip');
  const data = fs.readFileSync(file);
  const changed = change(data, data.indexOf('PK\x01\x02'));
  fs.writeFileSync(file, changed instanceof Buffer ? changed : data);
  return folder;
}

function sample() {
  const folder = scratch({
    'in/naïve 日本😀.txt': 'text '.repeat(99),
    'in/bin/run': 'PK\x03\x04PK\x05\x06',
    'in/none': '',
  });
  fs.mkdirSync(path.join(folder, 'in/empty/inner'), { recursive: true });
  fs.chmodSync(path.join(folder, 'in/bin/run'), 0o750);
  fs.utimesSync(path.join(folder, 'in/bin/run'), TIME, TIME);
  return folder;
}

function expectCopy(folder: string) {
  expect(tree(path.join(folder, 'out'))).toEqual(tree(path.join(folder, 'in')));
  const [copy, original] = ['out', 'in'].map((side) => fs.statSync(path.join(folder, side, 'bin/run')));
  expect([copy.mode, copy.mtimeMs]).toEqual([original.mode, TIME * 1000]);
}

describe('writing', () => {
  const SETTINGS = ['nil, false', 'zip.ZIP_STORED, false', 'zip.ZIP_DEFLATE, true', 'true'];

  test.each(SETTINGS)('a folder comes back whole from compress(%s)', (settings) => {
    const folder = sample();
    expect(evaluate(inFolder(folder, `zip.compress(at('in'), at('a.zip'), ${settings}) and ${EXTRACT}`))).toBe(true);
    expectCopy(folder);
  });

  withTools.each(SETTINGS)('unzip and Python read compress(%s)', (settings) => {
    const folder = sample();
    evaluate(inFolder(folder, `zip.compress(at('in'), at('a.zip'), ${settings})`));
    run(folder, 'unzip', '-q', 'a.zip', '-d', 'out');
    expectCopy(folder);
    expect(python(folder, "z = zipfile.ZipFile('a.zip'); print(z.testzip(), z.namelist())")).toBe(
      "None ['bin/run', 'empty/inner/', 'naïve 日本😀.txt', 'none']\n",
    );
  });

  test.each([2 ** 18, 2 ** 22, 9_000_000])('a file of %d bytes, at or past the end of a piece', (size) => {
    const data = Buffer.alloc(size, crypto.createHash('shake128', { outputLength: 2000 }).digest('hex'));
    const folder = scratch({ big: data });
    evaluate(inFolder(folder, `zip.compress(at('big'), at('a.zip')); ${EXTRACT}`));
    expect(fs.readFileSync(path.join(folder, 'out/big')).equals(data)).toBe(true);
    expect(fs.statSync(path.join(folder, 'a.zip')).size).toBeLessThan(data.length / 50);
  });

  test('a file that does not compress', () => {
    const data = crypto.createHash('shake128', { outputLength: 700_000 }).digest();
    const folder = scratch({ big: data });
    evaluate(inFolder(folder, `zip.compress(at('big'), at('a.zip')); ${EXTRACT}`));
    expect(fs.readFileSync(path.join(folder, 'out/big')).equals(data)).toBe(true);
  });

  withTools('more than 65535 entries need Zip64', async () => {
    const code = `import zip
      for wide in [false, true] {
        var a = zip.ZipArchive('a.zip', zip.ZIP_STORED, wide), added = 0
        while added < 65540 and a.create_dir('\${added}') added++
        echo [added, a.save()]
      }`;
    const cwd = scratch({ 'main.b': code });
    expect((await blade(['main.b'], { cwd })).stdout).toBe('[65535, true]\n[65540, true]\n');
    expect(python(cwd, "print(zipfile.ZipFile('a.zip').namelist()[-1])")).toBe('65539/\n');
  });

  test('entries are named from the working folder, less the blacklists and the archive', async () => {
    const code = `import zip
      var a = zip.ZipArchive('site/a.zip')
      a.add_directory('./site', ['site/secret', 'site/b/c.txt'], ['log'])
      a.add_file('main.b', 'src\\\\main.b')
      a.save()
      zip.compress('site/b')
      for path in ['site/a.zip', 'b.zip']
        echo zip.ZipArchive(path).read().files.map(@(item) => item.directory + '|' + item.name)`;
    const names = ['a.txt', 'a.log', 'secret/key', 'b/c.txt', 'b/d.txt'];
    const cwd = scratch({ 'main.b': code, ...Object.fromEntries(names.map((name) => [`site/${name}`, name])) });
    expect((await blade(['main.b'], { cwd })).stdout).toBe(
      '[site|a.txt, site/b|d.txt, src|main.b]\n[|c.txt, |d.txt]\n',
    );
  });

  test('compress leaves out its own destination, and takes an empty folder', () => {
    const folder = scratch({ 'a.zip': 'old', x: '1' });
    expect(evaluate(inFolder(folder, `zip.compress(at(''), at('a.zip')); ${NAMES}`))).toEqual(['|x']);
    expect(evaluate(inFolder(folder, `zip.compress(${quoted(scratch())}, at('a.zip')); ${NAMES}`))).toEqual([]);
  });

  test('create_file leaves its data alone', () => {
    const code = "var data = bytes([1, 2]); zip.ZipArchive(at('a.zip')).create_file('x', data); echo data";
    expect(output(inFolder(scratch(), code))).toBe('(1 2)');
  });

  withLinks('a failure leaves the destination as it was', () => {
    const folder = scratch({ 'in/a': '1', 'a.zip': 'old' });
    fs.symlinkSync('.', path.join(folder, 'in/loop'));
    expect(refusal(folder, "zip.compress(at('in'), at('a.zip'))")).toBe(
      'ValueError: cannot add in/loop to an archive: it is a link to a folder that it is in',
    );
    expect(fs.readdirSync(folder).sort()).toEqual(['a.zip', 'in']);
    expect(fs.readFileSync(path.join(folder, 'a.zip'), 'utf8')).toBe('old');
  });

  test.each([
    ['a.save()', 'Exception: zip file not open'],
    ["a.create_dir('d'); a.save(); a.create_dir('e')", 'Exception: zip file not open'],
    ["a.create_dir('d'); reflect.set_prop(a, '_offset', -1); a.save()", 'Exception: zip file not open'],
    ["a.add_file(at('none'))", 'Exception: file none not found'],
    ["a.add_file(at('a.zip'))", 'ValueError: cannot add a.zip to itself'],
    ["a.add_directory('absent')", 'Exception: directory absent not found'],
    ["a.create_file('', 'x')", 'ValueError: the name of an entry cannot be empty'],
    ["a.create_file('d/', 'x')", "ValueError: 'd/' is the name of a folder, not of a file"],
    ["a.create_file('x' * 70000, 'x')", 'ValueError: the name of an entry must have 1 to 65535 bytes'],
    ["a.create_file('x', 'x', {mtime: 'now'})", 'TypeError: the mtime of a file must be a number'],
    ["zip.ZipArchive('b.zip', 12)", 'ValueError: compression method 12 is neither ZIP_STORED nor ZIP_DEFLATE'],
    ["zip.compress(at('a.zip'), at('a.zip'))", 'ValueError: cannot write an archive of a.zip over itself'],
  ])('%s is refused', (code, message) => {
    const prelude = "import reflect\nvar a = zip.ZipArchive(at('a.zip'))\n";
    const folder = scratch({ 'a.zip': 'old' });
    expect(refusal(folder, prelude + code)).toBe(message);
    if (!code.includes('create_dir')) expect(tree(folder)).toEqual({ 'a.zip': 'old' });
  });

  withLinks.each([
    ["zip.ZipArchive(at('a.zip')).add_file(at('data'))", 'ValueError: cannot add data to itself'],
    ["zip.compress(at('data'), at('a.zip'))", 'ValueError: cannot write an archive of data over itself'],
  ])('%s spares the file that the archive is a link to', (code, message) => {
    const folder = scratch({ data: 'kept' });
    fs.symlinkSync('data', path.join(folder, 'a.zip'));
    expect([refusal(folder, code), tree(folder).data]).toEqual([message, 'kept']);
  });

  test('another thread can go on with an archive', async () => {
    const code = `import thread\nimport zip
      var a = zip.ZipArchive('a.zip')
      a.create_file('one', '1')
      thread.start(@{ a.create_file('two', '2') }).await()
      a.save()
      echo a.read().files.map(@(item) => item.name)`;
    const outcome = await blade(['main.b'], { cwd: scratch({ 'main.b': code }), env: ON_WORKERS });
    expect(outcome).toEqual({ stdout: '[one, two]\n', stderr: '', status: 0 });
  });
});

describe('reading', () => {
  withTools.each(['-6', '-0', '-fz', '-fd'])('what zip %s writes', (option) => {
    const folder = sample();
    run(path.join(folder, 'in'), 'zip', '-qr', option, '../a.zip', '.');
    evaluate(inFolder(folder, EXTRACT));
    expectCopy(folder);
    fs.rmSync(path.join(folder, 'out'), { recursive: true });
    evaluate(inFolder(folder, `${READ}.export(at('out'))`));
    expectCopy(folder);
  });

  withTools('what Python streams, with Zip64 data descriptors, a comment and a program before it', () => {
    const folder = scratch();
    python(
      folder,
      `class Pipe:
        write, flush = (f := open('a.zip', 'wb')).write, f.flush
with zipfile.ZipFile(Pipe, 'w', zipfile.ZIP_DEFLATED) as z:
  z.comment = b'PK\\5\\6 is no end record here'
  for name in ['é/a', 'b']:
    with z.open(name, 'w', force_zip64=True) as entry: entry.write(name.encode() * 2)`,
    );
    alter(folder, (data) => Buffer.concat([Buffer.from('#!/bin/sh\n'), data]));
    const code = `var a = zip.ZipArchive(at('a.zip')); [a.read().files.map(@(item) => item.data.to_string()), a.comment[4,].to_string()]`;
    expect(evaluate(inFolder(folder, code))).toEqual([['é/aé/a', 'bb'], ' is no end record here']);
  });

  withTools('a name in CP437, which Python reads alike', () => {
    const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index));
    const folder = alter(archiveOf({ ['x'.repeat(128)]: '' }), (data, central) => upperHalf.copy(data, central + 46));
    const name = python(folder, "print(zipfile.ZipFile('a.zip').namelist()[0], end='')");
    expect(evaluate(inFolder(folder, NAMES))).toEqual([`|${name}`]);
  });

  withTools('a time with no zone is local', async () => {
    const code =
      "import zip\nvar d = zip.ZipArchive('a.zip').read().files[0].last_modified\necho [d.hour, d.to_time()]";
    const cwd = scratch({ 'main.b': code });
    python(cwd, "with zipfile.ZipFile('a.zip', 'w') as z: z.writestr(zipfile.ZipInfo('a', (2020, 1, 1, 9, 0, 0)), '')");
    const { stdout } = await blade(['main.b'], { cwd, env: { TZ: 'Asia/Tokyo' } });
    expect(stdout).toBe(`[9, ${Date.UTC(2020, 0, 1) / 1000}]\n`);
  });

  withTools('times before 1970 and after 2038, which have the same top bit', () => {
    const folder = scratch();
    python(
      folder,
      `with zipfile.ZipFile('a.zip', 'w') as z:
  for year, seconds in [(1980, -86400), (2040, 2209032000)]:
    entry = zipfile.ZipInfo(str(year), (year, 1, 1, 12, 0, 0))
    entry.extra = b'UT\\5\\0\\1' + (seconds % 2**32).to_bytes(4, 'little')
    z.writestr(entry, '')`,
    );
    const code = `${READ}.files.map(@(item) => item.last_modified.to_time())`;
    expect(evaluate(inFolder(folder, code))).toEqual([-86400, 2209032000]);
  });

  test("C Blade 0.0.87's end record, which gives the offset of the directory's end", () => {
    const folder = alter(archiveOf({ 'a/b': '1' }), (data) => data.writeUInt32LE(data.length - 22, data.length - 6));
    expect(evaluate(inFolder(folder, NAMES))).toEqual(['a|b']);
  });

  test('the fields of an item', () => {
    const code = `var a = zip.ZipArchive(at('a.zip'), zip.ZIP_STORED)
      a.create_file('a/b/c.txt', '123456789', {mtime: ${TIME}, mode: 0c600})
      a.save()
      var z = a.read(), i = z.files[0]
      echo [i.name, i.directory, i.compression_method, i.crc, i.last_modified.to_time(), oct(i.permission)]
      echo [i.compressed_size, i.uncompressed_size, i.is_encrypted, i.error, z.size == z.handle.read().length()]`;
    expect(output(inFolder(scratch(), code))).toBe(
      `[c.txt, a/b, 0, 3421780262, ${TIME}, 100600]\n[9, 9, false, nil, true]`,
    );
  });

  test('an item from a dictionary can be exported', () => {
    const folder = scratch();
    const keys = 'compress_method: 0, crc: 0, filemtime: 0, size_compressed: 1, size_uncompressed: 1, permission: 0';
    const code = (directory: string) =>
      `zip.ZipItem.from_dict({name: 'a', dir: '${directory}', data: bytes([65]), ${keys}}).export(at(''))`;
    evaluate(inFolder(folder, code('d')));
    expect(tree(folder)).toEqual({ d: null, 'd/a': 'A' });
    expect(refusal(folder, code('..'))).toMatch(/could lead outside/);
    expect(refusal(folder, 'zip.ZipItem.from_dict({})')).toBe("PropertyError: from_dict() needs the key 'name'");
  });

  withTools('an encrypted file is listed, but not extracted', () => {
    const folder = scratch({ x: 'secret' });
    run(folder, 'zip', '-q', '-P', 'word', 'a.zip', 'x');
    const code = `var item = ${READ}.files[0]; [item.is_encrypted, item.data, item.error]`;
    expect(evaluate(inFolder(folder, code))).toEqual([true, null, 'Encryption is not supported.']);
    expect(refusal(folder)).toBe("NotImplementedError: cannot read 'x' in a.zip: encryption is not supported");
  });
});

describe('extracting stays in its folder', () => {
  const CLIMBS = "a name with '..' could lead outside the folder";

  test.each([
    ['../evil', CLIMBS],
    ['a/../../evil', CLIMBS],
    ['a\\..\\..\\evil', CLIMBS],
    ['C:/evil', 'a name with a drive letter leads outside the folder'],
    ['c:evil', 'a name with a drive letter leads outside the folder'],
    ['.', 'the file has no name'],
  ])('%s', (name, reason) => {
    const stand = 'x'.repeat(name.length);
    const folder = alter(archiveOf({ fine: '1', [stand]: '2' }), (data) => data.write(name, data.lastIndexOf(stand)));
    for (const code of [EXTRACT, `${READ}.export(at('out'))`]) {
      expect(refusal(folder, code)).toBe(`ValueError: cannot extract '${name.replaceAll('\\', '/')}': ${reason}`);
      expect(fs.readdirSync(folder)).toEqual(['a.zip']);
    }
  });

  test('an absolute path lands inside', () => {
    const folder = archiveOf({ '/top/a': '1' });
    evaluate(inFolder(folder, EXTRACT));
    expect(tree(path.join(folder, 'out'))).toEqual({ top: null, 'top/a': '1' });
  });

  withLinks('links that are there are not followed', () => {
    const outside = scratch({ soft: 'kept', hard: 'kept' });
    const folder = archiveOf({ soft: '1', hard: '2', 'door/soft': '3' });
    const out = (name: string) => path.join(folder, 'out', name);
    fs.mkdirSync(out(''));
    fs.symlinkSync(path.join(outside, 'soft'), out('soft'));
    fs.linkSync(path.join(outside, 'hard'), out('hard'));
    fs.symlinkSync(outside, out('door'));
    expect(refusal(folder)).toBe(
      "ValueError: cannot extract 'door': out/door is a link, which could lead outside the folder",
    );
    fs.unlinkSync(out('door'));
    evaluate(inFolder(folder, EXTRACT));
    expect(tree(out(''))).toEqual({ soft: '1', hard: '2', door: null, 'door/soft': '3' });
    expect(tree(outside)).toEqual({ soft: 'kept', hard: 'kept' });
  });

  withLinks.each([
    [0o120777, 0o111],
    [0o106755, 0o7000],
  ])('the mode %d gives a plain file', (mode, lost) => {
    const folder = alter(archiveOf({ a: '..' }), (data, central) => data.writeUInt16LE(mode, central + 40));
    evaluate(inFolder(folder, EXTRACT));
    const stats = fs.lstatSync(path.join(folder, 'out/a'));
    expect([stats.isFile(), stats.mode & lost]).toEqual([true, 0]);
  });

  test('a name cannot be both a file and a folder', () => {
    expect(refusal(archiveOf({ a: '', 'a/b': '' }))).toBe(
      "ValueError: cannot extract 'a': it is both a file and a folder",
    );
  });
});

describe('limits and damage', () => {
  const TEXT = 'abc'.repeat(100);
  const deflated = () => archiveOf({ a: TEXT }, 'nil');

  test('the declared size is refused before anything is unpacked', () => {
    const folder = alter(deflated(), (data, central) => data.writeUInt32LE(2 ** 30 + 1, central + 24));
    for (const code of [EXTRACT, READ]) {
      expect(refusal(folder, code)).toBe(
        'RangeError: a.zip unpacks to 1073741825 bytes, which is more than the limit of 1073741824',
      );
    }
    expect(refusal(deflated(), "zip.extract(at('a.zip'), at('out'), nil, 299)")).toMatch(/limit of 299$/);
    expect(evaluate(inFolder(deflated(), "zip.ZipArchive(at('a.zip')).read(300).files.length()"))).toBe(1);
  });

  const DATA = 40;

  test.each<[string, Parameters<typeof alter>[1]]>([
    ["'a' holds more than the 10 bytes it declares", (data, central) => data.writeUInt32LE(10, central + 24)],
    ["'a' holds 300 of the 301 bytes it declares", (data, central) => data.writeUInt32LE(301, central + 24)],
    ["'a' does not match its checksum", (data, central) => data.writeUInt32LE(1, central + 16)],
    ["'a' cannot be inflated: invalid block type", (data) => data.writeUInt8(7, DATA)],
    ["'a' cannot be inflated: unexpected end of file", (data, central) => data.writeUInt32LE(3, central + 20)],
    ["the header of 'a' is missing", (data) => data.writeUInt8(0, 0)],
    ["the data of 'a' is cut short", (data) => data.writeUInt16LE(20, 28)],
    ['its entries overlap, or a part of it is missing', (data, central) => data.writeUInt32LE(999, central + 20)],
    ['its directory has 1 of 2 entries', (data) => data.writeUInt16LE(2, data.length - 12)],
    ['it has no end record, so it may have been cut short', (data) => data.subarray(0, -5)],
  ])('%s, and the old file stays', (problem, change) => {
    const folder = alter(deflated(), change);
    fs.mkdirSync(path.join(folder, 'out'));
    fs.writeFileSync(path.join(folder, 'out/a'), 'old');
    expect(refusal(folder)).toBe(`ValueError: a.zip is damaged: ${problem}`);
    expect(tree(path.join(folder, 'out'))).toEqual({ a: 'old' });
  });

  test('what is no archive, or has another method, is named', () => {
    expect(refusal(scratch({ 'a.zip': '<html>' }))).toBe('ValueError: a.zip is not a zip archive');
    expect(refusal(scratch())).toBe('Exception: No such file or directory');
    expect(refusal(alter(deflated(), (data, central) => data.writeUInt16LE(12, central + 10)))).toBe(
      "NotImplementedError: cannot read 'a' in a.zip: compression with bzip2 is not supported",
    );
  });

  test('any one wrong byte gives the right data or a clear error', () => {
    const code = `var a = zip.ZipArchive(at('good.zip'), nil, true); a.create_file('a', text); a.save()
      var good = file(at('good.zip'), 'rb').read(), outcomes = {}
      for index, byte in good {
        for wrong in [0, 255, byte ^ 1] {
          var bad = good.clone()
          bad[index] = wrong
          file(at('a.zip'), 'wb').write(bad)
          catch {
            for item in ${READ}.files outcomes[item.is_encrypted or item.data.to_string() == text] = 1
          } as error
          if error outcomes[error.type] = 1
        }
      }
      outcomes.keys().map(@(key) => to_string(key))`;
    expect((evaluate(inFolder(scratch(), code), { text: TEXT }) as string[]).sort()).toEqual([
      ...['NotImplementedError', 'RangeError', 'ValueError', 'true'],
    ]);
  });
});

test('it needs the permission for files', () => {
  expect(complaint('import zip', { allow: [] })).toMatch(/needs the 'files' permission/);
});
