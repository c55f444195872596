import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { blade } from '../support/command';
import { complaint, evaluate, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const folder = scratch();
const TABLE = path.join(folder, 'table.csv');
const FILE = JSON.stringify(TABLE.replaceAll('\\', '/'));

const run = (code: string, variables = {}) => evaluate(`import csv\nimport io\n${code}`, variables);
const parse = (text: string, dialect = '{}') => run(`csv.parse(text, ${dialect})`, { text });
const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** Both ways of reading a file must agree. */
function read(contents: string | Buffer, dialect = '{}') {
  fs.writeFileSync(TABLE, contents);
  const rows = run(`csv.read_file(${FILE}, ${dialect})`);
  expect(run(`csv.Reader(file(${FILE}), ${dialect}).read_all()`)).toEqual(rows);
  return rows;
}

function refusal(contents: string | Buffer, dialect = '{}') {
  fs.writeFileSync(TABLE, contents);
  return complaint(`import csv; csv.parse(file(${FILE}, 'rb').read(), ${dialect})`);
}

describe('a table is read as it was saved', () => {
  const TEXT = 'name,price\nZoë,€2\n';
  const wide = Buffer.from(TEXT, 'utf16le');

  test.each([
    ['UTF-8', TEXT],
    ['a byte order mark', `\ufeff${TEXT}`],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16 with no mark', wide],
    ['big-endian UTF-16', Buffer.from(wide).swap16()],
    ['Windows-1252', latin1('name,price\nZo\xeb,\x802\n')],
    ['semicolons and CRLF', 'name;price\r\nZoë;€2\r\n'],
    ['tabs and CR', 'name\tprice\rZoë\t€2'],
    ['bars', 'name|price\nZoë|€2'],
    ['a sep= line', 'sep=:\r\nname:price\nZoë:€2'],
    ['empty rows', '\n,\nname,price\n\n  \n,\nZoë,€2\n"",""\n\n'],
    ['empty columns', 'name,price,,\nZoë,€2,,\n'],
    ['spaces after commas', 'name, price\nZoë, "€2"\n'],
  ])('%s', (_, contents) => {
    expect(read(contents, '{has_header: true}')).toEqual([{ name: 'Zoë', price: '€2' }]);
    expect(run(`csv.parse(file(${FILE}).read(), {has_header: true})`)).toEqual([{ name: 'Zoë', price: '€2' }]);
  });

  test.each([
    ['"a,b","c""d","e\r\nf"', '{}', '[["a,b","c\\"d","e\\r\\nf"]]'],
    ['1,5;2,5\n3,5;4,5', '{}', '[["1,5","2,5"],["3,5","4,5"]]'],
    ['id,tags\n1,a;b;c\n2,d;e;f', '{}', '[["id","tags"],["1","a;b;c"],["2","d;e;f"]]'],
    ['note\nfine\na;b\nfine', '{}', '[["note"],["fine"],["a;b"],["fine"]]'],
    ['Title; 2024\n\na,b', '{skip_lines: 1}', '[["a","b"]]'],
    ['a\n\nb', '{keep_empty_rows: true}', '[["a"],[""],["b"]]'],
    ['a, b', '{trim: false}', '[["a"," b"]]'],
    ['a \t\t" b "', "{trim: true, delimiter: '\\t'}", '[["a",""," b "]]'],
    ['5" disk,b', '{lenient: true}', '[["5\\" disk","b"]]'],
    ['"a,b', '{quoting: csv.QUOTE_NONE}', '[["\\"a","b"]]'],
    ["'a,b',c", `{quote_char: "'"}`, '[["a,b","c"]]'],
    ['a,b\n1', '{has_header: true}', '[{"a":"1","b":null}]'],
    ['', '{has_header: true}', '[]'],
  ])('%j with %s', (text, dialect, rows) => {
    expect(parse(text, dialect)).toEqual(JSON.parse(rows));
  });

  test('a column with no name has its index', () => {
    const code = "import csv; echo csv.parse(',a\\nx,y,z', {has_header: true, lenient: true})";
    expect(output(code)).toBe('[{0: x, a: y, 2: z}]');
  });

  test('another encoding, once it is named', () => {
    const contents = latin1('\xcc\xee\xf1\xea\xe2\xe0');
    expect(refusal(contents)).toMatch('line 1: this is not UTF-8, UTF-16 or Windows-1252; set encoding');
    expect(read(contents, "{encoding: 'windows-1251'}")).toEqual([['Москва']]);
  });
});

test.each([
  ['a\n"b\nc",d,"e\nf', '{}', 'line 3, column 6: the quote that opens this cell is never closed'],
  ['a\r\né,5" disk', '{}', 'line 2, column 3: this cell has a quote but does not start with one'],
  ['"a"b', '{}', 'line 1, column 1: this cell goes on after its closing quote'],
  ['a,b;c\nd,e;f', '{}', 'line 1: both commas and semicolons could divide the cells'],
  ['Sales, May\na;b\nc;d', '{}', 'line 1: semicolons divide the lines below but not this one'],
  ['Sales,,\na,b,c', '{has_header: true}', "line 2: this row has 3 cells, but the header, which starts with 'Sales'"],
  ['a,b,a', '{has_header: true}', "line 1: two columns are named 'a'"],
  ['ab\nabc', '{max_field_size: 2}', 'line 2: a cell has more than the 2 characters'],
  [latin1('\xe9\n\xc3\xa9'), '{}', 'line 2: this line is in UTF-8 and others are not'],
  [latin1('PK\x03\x04\x14\0\x06\x01\x08'), '{}', 'if it is a workbook, save it as CSV'],
  ['a', "{delimiter: ', '}", 'CsvError: delimiter must be one character'],
  ['a', '{header: true}', "ValueError: unknown option 'header'"],
  ['a', '{trim: 1}', 'TypeError: trim must be a bool, not number'],
  ['a', "{encoding: 'morse'}", "ValueError: unknown encoding 'morse'"],
])('%j with %s is refused', (contents, dialect, message) => {
  expect(refusal(contents, dialect)).toMatch(message);
});

describe('a Reader', () => {
  const ROWS = Array.from({ length: 9000 }, (_, index) => [`${index}`, `é😀\r\n"${index}"\r\n`]);
  const LARGE = ROWS.map(([id, note]) => `${id},"${note.replaceAll('"', '""')}"\r\n`).join('');

  test.each(['utf8', 'utf16le'] as const)('joins what the blocks of %s cut apart', (encoding) => {
    expect(read(Buffer.from(`\ufeff${LARGE}`, encoding))).toEqual(ROWS);
  });

  test('settles on Windows-1252 however late it shows', () => {
    expect(read(latin1(`${'a,b\n'.repeat(20_000)}\x80,\xe9`))).toContainEqual(['€', 'é']);
  });

  test('ends a file that fills its last block', () => {
    expect(read(`${'a'.repeat(1023)}\n`.repeat(64))).toHaveLength(64);
  });

  test('reads only a little ahead', () => {
    fs.writeFileSync(TABLE, LARGE);
    expect(run(`var f = file(${FILE}); csv.Reader(f).read_record(); f.tell()`)).toBe(1 << 16);
  });

  test('gives the rows before a fault, and counts lines throughout', () => {
    fs.writeFileSync(TABLE, `${LARGE}x,y"\r\n`);
    const code = `var reader = csv.Reader(file(${FILE}))
      catch { for row in reader {} } as error
      [reader.record_num, reader.line, error.line, error.column, error.context]`;
    expect(run(code)).toEqual([9000, 26_998, 27_001, 3, 'x,y"']);
  });

  test("loops through a subclass's read_record", () => {
    const code = `import csv { Reader }
      class Firsts < Reader {
        read_record() { var row = parent.read_record(); return row ? row[0] : nil }
      }
      var seen = []
      for index, cell in Firsts(io.BytesIO('a,b\\nc,d'.to_bytes())) { seen.append([index, cell]) }
      seen`;
    expect(JSON.stringify(run(code))).toBe('[[0,"a"],[1,"c"]]');
  });

  test('names a missing file, and does not empty one that is for writing', () => {
    expect(complaint("import csv; csv.Reader(file('absent.csv'))")).toMatch('No such file or directory');
    const code = `var f = file(${FILE}, 'w'); f.write('kept')\ncatch { csv.Reader(f).read_all() } as error\nerror.message`;
    expect(run(code)).toMatch('cannot read file in write mode');
    expect(fs.readFileSync(TABLE, 'utf8')).toBe('kept');
  });

  test('reads standard input, and goes on in another thread', async () => {
    const main = `import csv\nimport io\nimport thread
      var reader = csv.Reader(io.stdin, {has_header: true})
      var writer = csv.Writer(io.stdout, {line_terminator: '\\n'})
      thread.start(@(t) { writer.write_row(reader.read_record().values()) }).await()
      writer.write_dicts(reader.read_all())`;
    const { stdout, stderr } = await blade(['main.b'], { cwd: scratch({ 'main.b': main }), stdin: 'a;b\n1;2\n3;4\n' });
    expect(stdout + stderr).toBe('1,2\na,b\n3,4\n');
  });
});

describe('writing', () => {
  test.each([
    [`[[nil, true, 1.5, 'a'.to_bytes(), [1, 2], 'b"c', ' d', 'e;f']]`, ',true,1.5,a,"1,2","b""c"," d","e;f"\r\n'],
    ['[{a: 1}, {b: 2}]', 'a,b\r\n1,\r\n,2\r\n'],
    ["[{a: 1, b: 2}], nil, ['b']", 'b\r\n2\r\n'],
    ["[], nil, ['b']", 'b\r\n'],
    ["[['']]", '""\r\n'],
    ["[[1, '2', 'a']], {quoting: csv.QUOTE_NONNUMERIC}", '1,2,"a"\r\n'],
    ["[[1, 'a']], {quoting: csv.QUOTE_ALL, delimiter: ';', bom: true}", '\ufeff"1";"a"\r\n'],
    ["[['=1+1', '@a', '+a', '-1+1', ' =a', \"'=a\"]]", "'=1+1,'@a,'+a,'-1+1,' =a,''=a\r\n"],
    ["[[-1, '-1.5', '+2%', '-', 'a=b']]", '-1,-1.5,+2%,-,a=b\r\n'],
    ["[{'=a': 1}]", "'=a\r\n1\r\n"],
    ["[['=1+1']], {escape_formulas: false}", '=1+1\r\n'],
  ])('stringify(%s)', (args, text) => {
    expect(run(`csv.stringify(${args})`)).toBe(text);
  });

  test('any table reads back as it was', () => {
    const cell = fc.string({ unit: fc.constantFrom(...`a1,;|"'=-@ \t\r\né😀`) });
    const table = fc.array(fc.tuple(cell, cell).filter((row) => /\S/.test(row.join(''))));
    const roundTrip = (rows: string[][]) => expect(run('csv.parse(csv.stringify(rows))', { rows })).toEqual(rows);
    fc.assert(fc.property(table, roundTrip));
  });

  test('a row that cannot be written leaves the file alone', () => {
    fs.writeFileSync(TABLE, 'kept');
    const write = (args: string) => complaint(`import csv; csv.write_file(${FILE}, ${args})`);
    expect(write("[['a,b']], {quoting: csv.QUOTE_NONE}")).toMatch("CsvError: the cell 'a,b' holds the delimiter");
    expect(write('[[1], {a: 1}]')).toBe('TypeError: the row at index 1 must be a list, not dictionary');
    expect(fs.readFileSync(TABLE, 'utf8')).toBe('kept');
  });

  test('a Writer that appends adds no second byte order mark', () => {
    fs.writeFileSync(TABLE, '');
    run(`for n in 1..3 { var w = csv.Writer(file(${FILE}, 'a'), {bom: true}); w.write_row([n]); w.close() }`);
    expect(fs.readFileSync(TABLE, 'utf8')).toBe('\ufeff1\r\n2\r\n');
  });
});

test('only files need a permission', () => {
  expect(output("import csv; echo csv.parse('a,b')", { allow: [] })).toBe('[[a, b]]');
  expect(complaint("import csv; csv.read_file('a')", { allow: [] })).toMatch("needs the 'files' permission");
});

test('parse_record takes one row, whatever it looks like', () => {
  expect(evaluate("import csv; ['sep=;', 'a,b\\r\\n\\n', ''].map(@(line) => csv.parse_record(line))")).toEqual([
    ['sep=;'],
    ['a', 'b'],
    [],
  ]);
  expect(() => evaluate("import csv; csv.parse_record('a\\nb')")).toThrow('the line holds more than one row');
});

test('keys are the header of lists too', () => {
  expect(evaluate("import csv; csv.stringify([[1, 2]], nil, ['a', 'b'])")).toBe('a,b\r\n1,2\r\n');
});

test('a first cell that looks like the line that names a delimiter stays a cell', () => {
  const code = 'import csv; [csv.stringify(rows), csv.parse(csv.stringify(rows))]';
  expect(evaluate(code, { rows: [['sep=;'], ['a']] })).toEqual(['"\'sep=;"\r\na\r\n', [['sep=;'], ['a']]]);
  expect(evaluate(code, { rows: [['sep=;\nb']] })).toEqual(['"sep=;\nb"\r\n', [['sep=;\nb']]]);
});
