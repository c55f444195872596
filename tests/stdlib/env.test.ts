import { expect, test } from '@jest/globals';
import { blade } from '../support/command';
import { complaint, evaluate, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const parse = (text: string, expand = false) => evaluate('import env; env.parse(text, expand)', { text, expand });

test.each([
  ['A=b c ', 'b c'],
  ['\ufeff# note\r\n\r\n  export A = b # note\r\n', 'b'],
  ['A: b', 'b'],
  ['A=', ''],
  ['A= # note', ''],
  ['A=#fff', '#fff'],
  ['A=b=c"d"', 'b=c"d"'],
  ['A=" b # c\r\nd" # note', ' b # c\nd'],
  ['A="b\\n\\"c\\"\\\\n\\d"', 'b\n"c"\\n\\d'],
  ["A='b\\n\\'", 'b\\n\\'],
  ['A=`\'b\' "c"`', '\'b\' "c"'],
  ['A=1\nA=$A', '$A'],
])('parse(%j)', (text, value) => {
  expect(parse(text)).toEqual({ A: value });
});

test('line ends may be mixed', () => {
  expect(parse('A=1\rB=2\nC=3\r\n')).toEqual({ A: '1', B: '2', C: '3' });
});

test.each([
  ['$B/${B}', 'b/b'],
  ['"$B"', 'b'],
  ["'$B'", '$B'],
  ['\\$B', '$B'],
  ['pa$no_such_name${no_such_name}', 'pa$no_such_name'],
  ['${EMPTY:-c}/${EMPTY-c}/${no_such_name:-${B}}', 'c//b'],
  ['${B:+c}/${EMPTY:+c}/${EMPTY+c}', 'c//c'],
  ['$LITERAL', '$B'],
  ['"C:\\\\$B\\$B\\n"', 'C:\\b$B\n'],
  ['${no_a:-${no_b:-${no_c:-{$B}}}}', '{b}'],
  ['${B:?set it}${EMPTY?}', 'b'],
  ['$B${B', 'b${B'],
])('%s expands to %s', (written, value) => {
  expect(parse(`B=b\nEMPTY=\nLITERAL='$B'\nA=${written}`, true)).toMatchObject({ A: value });
});

test.each([
  ['A=1\nB 2', 'line 2, column 1: expected NAME=value'],
  ['A="b\nC="d"', 'line 1, column 3: the value of A starts with ", so it must end with the next one'],
  ["A='b", "line 1, column 3: the value of A starts with '"],
  ['A=\nB=${A:?ask Ann}', 'line 2, column 1: A has no value: ask Ann'],
  [`A=${'${no_a:-'.repeat(5000)}${'}'.repeat(5000)}`, 'line 1, column 1: references are nested more than 100 deep'],
  ['NAME=value\nB=\0', 'line 2, column 3: this is not text'],
  [`A=a\n${'A=$A$A\n'.repeat(60)}`, 'line 25, column 1: the variables expand to more than 16777216 characters'],
])('a fault has its place: %#', (text, message) => {
  expect(() => parse(text, true)).toThrow(message);
});

async function run(main: string, files: Record<string, string | Buffer>, env = {}) {
  const cwd = scratch({ 'main.b': `import os\n${main}`, ...files });
  const { stdout, stderr } = await blade(['main.b'], { cwd, env: { SET: 'before', ...env } });
  return (stdout + stderr).trim();
}

const SHOW = "echo [os.get_env('SET'), os.get_env('NEW')]";

test.each([
  ['', '[before, before]'],
  ['{override: true}', '[after, after]'],
  ['{expand: false}', '[before, $SET]'],
  ["{path: 'wide'}", '[before, é]'],
  ["{path: 'old', encoding: 'windows-1252'}", '[before, €]'],
])('config(%s)', async (options, shown) => {
  const files = {
    '.env': 'SET=after\nNEW=$SET',
    wide: Buffer.from('\ufeffNEW=é', 'utf16le'),
    old: Buffer.from('NEW=\x80', 'latin1'),
  };
  expect(await run(`import env; env.config(${options}); ${SHOW}`, files)).toBe(shown);
});

test('import env.config loads the file', async () => {
  const main = "import env.config; echo config.get('SET')";
  const env = { BLADE_ENV_CONFIG_PATH: 'other', BLADE_ENV_CONFIG_OVERRIDE: 'true' };
  expect(await run(main, { other: 'SET=after' }, env)).toBe('after');
});

test('a malformed file sets nothing', async () => {
  const main = `import env\ncatch { env.config() } as error\necho error.message\n${SHOW}`;
  expect(await run(main, { '.env': 'NEW=1\n?' })).toMatch(/^\.env, line 2, column 1: expected.*\n\[before, nil]$/);
});

test('a missing file raises only with debug', () => {
  expect(output("import env; echo env.load('absent').parsed")).toBe('{}');
  expect(complaint("import env; env.load('absent', {debug: true})")).toMatch('could not read absent: No such file');
});

test('permissions', () => {
  expect(output("import env; echo env.parse('A=1\\nB=$A', true)", { allow: [] })).toBe('{A: 1, B: 1}');
  expect(complaint("import env; env.parse('A=$PATH', true)", { allow: [] })).toMatch("needs the 'env' permission");
  expect(complaint('import env; env.config()', { allow: ['files'] })).toMatch("needs the 'env' permission");
  expect(complaint('import env; env.config()', { allow: ['env'] })).toMatch("needs the 'files' permission");
  expect(complaint('import env.config', { allow: ['files'] })).toMatch("needs the 'env' permission");
});
