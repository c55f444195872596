import { describe, expect, test } from '@jest/globals';
import { CHECKED, inShell, ON_WORKERS, script } from '../support/command';
import { output } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { WITHOUT_KOFFI } from '../support/without-koffi';

/** `odd` is a string that is not UTF-8, and `shown` spells out a string's bytes. */
const OS = `import os
var odd = bytes([0x61, 0xfa, 0xff, 0xc3, 0xa9, 0xe2, 0x82]).to_string()
def shown(text) { echo text == odd ? 'same' : text and text.to_bytes() }
`;
/** The same bytes, in the shell. */
const ODD = String.raw`"$(printf 'a\372\377\303\251\342\202')"`;

async function printed(code: string, env = {}) {
  const { stdout, stderr } = await script(OS + code, { env });
  return (stdout + stderr).trimEnd();
}

async function printedInShell(line: string, code: string) {
  const { stdout, stderr } = await inShell(line, { cwd: scratch({ 'main.b': OS + code }) });
  return (stdout + stderr).trimEnd();
}

describe.each([
  ['with koffi', {}],
  ['without koffi', WITHOUT_KOFFI],
])('a command, %s,', (_, env) => {
  test.each([
    ['printf a > /dev/stdout', 'a'],
    ['printf a; printf b >> /dev/fd/1; printf c', 'abc'],
    ['printf ab | tee /dev/stdout', 'abab'],
    ['printf a; exit 3', 'a'],
    ['true', 'nil'],
    ['yes | head -n 1', 'y'],
    ['(sleep 0.1; printf late) & printf soon', 'soonlate'],
  ])('%s gives %s', async (command, expected) => {
    expect(await printed(`echo os.exec('${command}')`, env)).toBe(expected);
  });

  test('passes bytes that are not UTF-8 both ways', async () => {
    const code = `shown(os.exec('printf %s ' + odd)); file(odd, 'w').write(odd); shown(os.exec('cat ' + odd))`;
    expect(await printed(code, env)).toBe('same\nsame');
  });

  test('may print more than a pipe holds', async () => {
    expect(await printed("echo os.exec('head -c 3000000 /dev/zero').length()", env)).toBe('3000000');
  });

  test('that is too long raises', async () => {
    const code = "catch { os.exec(': ' + 'x' * 3000000) } as e\necho e.message";
    expect(await printed(code, env)).toBe('could not run the command: Argument list too long');
  });
});

describe('a command opens by name', () => {
  test('its output, also where only a program that it starts names it', async () => {
    expect(await printed("file('job', 'w').write('printf a > /dev/stdout'); echo os.exec('sh job')")).toBe('a');
  });

  test("the program's input and error", async () => {
    const code = "print(os.exec('cat /dev/stdin; printf b > /dev/stderr'))";
    expect(await printedInShell('printf a | blade main.b 2>&1 | cat', code)).toBe('ba');
  });

  test("the program's error where that is a socket, as a parent that is Node makes it", async () => {
    const code = "import os\nprint(os.exec('cat; printf b > /dev/stderr'))";
    expect(await script(code, { stdin: 'a' })).toEqual({ stdout: 'a', stderr: 'b', status: 0 });
  });

  test("a host's error, and an empty input", () => {
    expect(output("import os\nprint(os.exec('cat /dev/stdin; printf a > /dev/stderr; printf b'))")).toBe('ab');
  });

  test('a file that the program has open', async () => {
    const code = "file('a', 'w').write('text'); var f = file('a'); echo os.exec('cat /dev/fd/${f.number()}')";
    expect(await printed(code)).toBe('text');
  });
});

describe('bytes that are not UTF-8', () => {
  test.each([
    ['a value', `V=${ODD} blade main.b`, "shown(os.get_env('V'))"],
    ['a value that a command inherits', `export V=${ODD}; blade main.b`, `shown(os.exec('printf %s "$V"'))`],
    ['an argument', `blade main.b ${ODD}`, 'shown(os.args[2])'],
    ["the script's name", `mv main.b ${ODD}; blade ${ODD}`, 'shown(os.base_name(os.args[1]))'],
    [
      "the script's folder",
      `mkdir ${ODD}; cd ${ODD}; mv ../main.b .; echo 'var n' > near.b; blade main.b`,
      'import .near\nshown(os.base_name(os.cwd()))',
    ],
  ])('arrive in %s', async (_, line, code) => {
    expect(await printedInShell(line, code)).toBe('same');
  });

  test.each([
    ['a value', "os.set_env('V', odd); shown(os.get_env('V'))"],
    ['a name', "os.set_env(odd, odd); os.set_env(odd, 'second'); shown(os.get_env(odd))"],
    ['a value that replaces another', "os.set_env('V', odd + odd); os.set_env('V', odd, true); shown(os.get_env('V'))"],
    ["a command's environment", `os.set_env('V', odd); shown(os.exec('printf %s "$V"'))`],
    ['the working folder', "os.create_dir(odd); os.change_dir(odd); shown(os.base_name(os.exec('pwd').trim()))"],
    [
      'a child process',
      "import process\nos.set_env('V', odd); var p = process.Process(@(p) { shown(os.get_env('V')) }); p.start(); p.await()",
    ],
  ])('survive in %s', async (_, code) => {
    expect(await printed(code)).toBe('same');
  });

  test.each([CHECKED, ON_WORKERS])('pass between threads in the environment, with %j', async (env) => {
    const code = `import thread\nos.set_env('V', odd)
      thread.start(@(t) { os.set_env('W', os.exec('printf %s "$V"')) }).await(); shown(os.get_env('W'))`;
    expect(await printed(code, env)).toBe('same');
  });

  test('are not mistaken for a true U+FFFD', async () => {
    expect(await printed("shown(os.get_env('V'))", { V: '\ufffd' })).toBe('(ef bf bd)');
  });
});
