import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { NODE, BLADE, execute, script } from '../support/command';
import { complaint, evaluate, output } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

type Input = string | Uint8Array;

/** Standard input arrives in exactly these pieces. */
function reading(code: string, ...pieces: Input[]) {
  return evaluate(`import io\n${code}`, {}, { stdin: () => pieces.shift() });
}

const bytewise = (text: Input) => Array.from(Buffer.from(text), (byte) => Uint8Array.of(byte));

describe('readline', () => {
  test.each([
    ['a\nb\n', ['a', 'b', '']],
    ['a\r\nb\r\n', ['a', 'b', '']],
    ['a\n\r\nb', ['a', '', 'b']],
    ['a\rb\n\0c\n', ['a\rb', '\0c', '']],
    ['é😀\r\n漢\n', ['é😀', '漢', '']],
  ])('splits %j, however it arrives', (text, lines) => {
    const code = '[io.readline(), io.readline(), io.readline()]';
    expect(reading(code, text)).toEqual(lines);
    expect(reading(code, ...bytewise(text))).toEqual(lines);
  });

  test('counts an emoji as one character, and keeps bytes that are not UTF-8', () => {
    const code = '[io.readline().length(), io.readline().to_bytes().to_list()]';
    expect(reading(code, '😀\n', Uint8Array.of(0xe9, 0xff, 10))).toEqual([1, [0xe9, 0xff]]);
  });

  linuxTest('reads lines longer than its buffer from a file and from a pipe', async () => {
    const text = `${'é'.repeat(100_000)}\r\n${'short\n'.repeat(50_000)}`;
    const code = 'import io; echo io.readline().length(); var n = 0; while io.readline() == "short" n++; echo n';
    const cwd = scratch({ 'main.b': code, 'input.txt': text });
    const fromFile = await execute('sh', ['-c', '"$@" main.b < input.txt', 'sh', NODE, BLADE], { cwd });
    expect(fromFile.stdout).toBe('100000\n50000\n');
    expect(await script(code, { stdin: text })).toEqual(fromFile);
  });

  test('secure: CRLF is one line end, and a backspace takes the whole mask away', () => {
    const code = "import io; var a = io.readline('?', true, '<>'); echo [a, io.readline(nil, true), io.readline()]";
    expect(output(code, { stdin: '\x7faé\x7fb\r\n😀\r\nplain\r\n' })).toBe('? <><>\b \b\b \b<>*[ab, 😀, plain]');
  });
});

describe('getc and getch', () => {
  test.each(['getc', 'getch'])('%s counts characters', (name) => {
    const code = `[io.${name}(), io.${name}(0), io.${name}(-1), io.${name}(2), io.${name}(1/0), io.${name}()]`;
    expect(reading(code, ...bytewise('😀é漢rest'))).toEqual(['😀', '', '', 'é漢', 'rest', '']);
  });

  test('any bytes come out as the characters of their string', () => {
    const byte = fc.constantFrom(0x41, 0x80, 0xa0, 0xbf, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0xff);
    const code = 'var all = []; var c; while c = io.getc() all.append(c); all';
    fc.assert(
      fc.property(fc.array(byte), (list) => {
        const data = Uint8Array.from(list);
        expect(reading(code, ...bytewise(data))).toEqual(evaluate('data.to_string().to_list()', { data }));
      }),
    );
  });

  test('share one stream with readline and stdin', () => {
    const code = '[io.getc(), io.stdin.read(2), io.getch(), io.readline(), io.stdin.gets(9)]';
    expect(reading(code, 'abcdef\ng')).toEqual(['a', 'bc', 'd', 'ef', 'g']);
  });
});

test('putc writes a small number as a byte, and a large one as a character', async () => {
  const { stdout } = await script('import io; for code in [0xc3, 0xa9, 0x2603, 65.9] io.putc(code)');
  expect(stdout).toBe('é☃A');
  for (const code of [0xd800, 0x110000])
    expect(complaint(`import io; io.putc(${code})`)).toMatch(/^ValueError: .*not the code of a character/);
});

test('the classes can be imported from their own files', () => {
  const code = 'import io; import io.tty { TTY }; import io.bytesio; [TTY == io.TTY, bytesio.BytesIO == io.BytesIO]';
  expect(evaluate(code)).toEqual([true, true]);
});

describe('BytesIO', () => {
  const run = (code: string, mode = 'r+') =>
    output(`import io; var given = 'abcde'.to_bytes(); var b = io.BytesIO(given, '${mode}'); ${code}`);

  test('a loop of reads ends', () => {
    expect(run('var part; while part = b.read(2) print(part.to_string() + ",")')).toBe('ab,cd,e,');
  });

  test("writing and truncating leave the caller's bytes alone", () => {
    expect(run("b.puts('X'); b.truncate(2); echo [given.to_string(), b.source.to_string()]")).toBe('[abcde, Xb]');
  });

  test('reading and writing have one position, so a read after puts gives only what follows', () => {
    expect(run("b.puts('XY'); echo [b.read().to_string(), b.read().to_string()]")).toBe('[cde, XYcde]');
  });

  test('it can write its own source', () => {
    expect(run("b.puts('X'); b.puts(b.source); echo b.source.to_string()")).toBe('XXbcde');
  });

  test('the position follows a source that shrinks', () => {
    expect(run("b.gets(); b.truncate(2); b.puts('!'); echo [b.tell(), b.source.to_string()]")).toBe('[3, ab!]');
  });

  test('truncate never grows it, and refuses a negative length', () => {
    expect(run('b.truncate(1/0); catch { b.truncate(-1) } as e; echo [e.type, b.stats().size]')).toBe(
      '[ValueError, 5]',
    );
  });

  test.each(['open()', 'gets()', "puts('x')", 'seek(0)', 'tell()', 'truncate()', 'copy()', 'delete()'])(
    '%s says that it was deleted',
    (call) => expect(run(`b.delete(); catch { b.${call} } as e; echo e.message`)).toMatch(/it was deleted/),
  );

  test('a Blade class can extend it', () => {
    const code = `import io { BytesIO }
      class Loud < BytesIO {
        Loud() { parent(bytes(0), 'w+') }
        write(text) { return parent.write(text.upper()) }
      }
      var loud = Loud(); loud.write('hi'); loud.read().to_string()`;
    expect(evaluate(code)).toBe('HI');
  });
});
