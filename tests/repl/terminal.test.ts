import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { BLADE, NODE } from '../support/command';
import { scratch } from '../support/scratch';
import { bladeOnTerminal, ctrl, KEY, Terminal, type TerminalOptions } from '../support/terminal';
import { WITHOUT_KOFFI } from '../support/without-koffi';

const pasted = (text: string) => `\x1b[200~${text}\x1b[201~`;

/** At its first prompt. `type` sends keys, and waits for the screen to end with the text. */
async function repl(options?: TerminalOptions) {
  const terminal = bladeOnTerminal([], options);
  const type = (keys: string, wanted: string | RegExp) => {
    terminal.send(keys);
    return terminal.shows(wanted);
  };
  await terminal.shows('%>');
  return { terminal, type };
}

test('greets, evaluates, keeps _, and leaves on Ctrl-D with the terminal as it was', async () => {
  const terminal = bladeOnTerminal([]);
  await terminal.shows(/^Blade .*\nType \.help.*\n%>$/);
  terminal.send('6 * 7\r_ + 1\r');
  await terminal.shows('%> 6 * 7\n42\n%> _ + 1\n43\n%>');
  terminal.send(ctrl('d'));
  expect([await terminal.ended(), terminal.isRestored]).toEqual([0, true]);
  expect(terminal.emulator.modes.bracketedPasteMode).toBe(false);
});

test('indents a block as it is typed, but not inside a string', async () => {
  const { type } = await repl();
  await type('for x in [1] {\r', '{\n..');
  await type("echo 'a\r", "..   echo 'a\n..");
  await type("b'\r", ".. b'\n..");
  await type('}', '.. }');
  await type('\r', "%> for x in [1] {\n..   echo 'a\n.. b'\n.. }\n'a\nb'\n%>");
});

test('edits with the usual keys', async () => {
  const { type } = await repl();
  await type(`one two three${ctrl('w')}${KEY.home}${KEY.delete}`, '%> ne two');
  await type(`${ctrl('y')}\x1bf${ctrl('k')}`, '%> threene');
  await type(ctrl('_'), '%> threene two');
  await type(`${KEY.end}\x1b[1;5D${ctrl('u')}\x1b[15~${ctrl('d')}`, '%> wo');
  await type(`${ctrl('k')}1\x1b\r2\r`, '%> 1\n.. 2\n1\n2\n%>');
});

test('Ctrl-L clears the screen and keeps the input', async () => {
  const { type } = await repl();
  await type(`1 +${ctrl('l')}`, /^%> 1 \+$/);
});

test('colours the syntax, unless NO_COLOR is set', async () => {
  const coloursIn = async (NO_COLOR: string | undefined) => {
    const { terminal, type } = await repl({ env: { NO_COLOR } });
    await type("if x echo 'a${1}' # c", '# c');
    const line = terminal.emulator.buffer.active.getLine(terminal.cursor.row)!;
    return ['%', 'if', 'x', "'a", '1', '#'].map((text) =>
      line.getCell(line.translateToString().indexOf(text))!.getFgColor(),
    );
  };
  const [plain, green, yellow, magenta, grey] = [-1, 2, 3, 5, 8];
  expect(await coloursIn(undefined)).toEqual([plain, magenta, plain, green, yellow, grey]);
  expect(await coloursIn('1')).toEqual(Array(6).fill(plain));
});

test('Tab completes, and lists what is ambiguous', async () => {
  const { type } = await repl({ cwd: scratch({ 'shapes/circle.b': '' }) });
  await type('import .shapes.c\t', '%> import .shapes.circle');
  await type('\r', 'circle\n%>');
  await type('import enu\t', '%> import enum');
  await type('\renum.to_\t', /to_dict +to_value_dict\n%> enum.to_$/);
  await type('v\t', '%> enum.to_value_dict');
});

describe('the layout', () => {
  test('wraps wide characters, and keeps the cursor on its character', async () => {
    const { terminal, type } = await repl({ columns: 11 });
    await type("'漢字漢字漢字e\u0301'", "%> '漢字漢\n字漢字e\u0301'");
    const { row } = terminal.cursor;
    await type(`${KEY.left.repeat(4)}${KEY.backspace}`, "%> '漢字漢\n漢字e\u0301'");
    await terminal.until(() => terminal.cursor.column === 0 && terminal.cursor.row === row);
    await type('x', "%> '漢字漢x\n漢字e\u0301'");
    await type(`${KEY.end}${KEY.backspace.repeat(4)}`, "%> '漢字漢x");
    await terminal.until(() => terminal.cursor.column === 0 && terminal.cursor.row === row);
    await type(`${KEY.backspace}'\r`, "%> '漢字漢'\n'漢字漢'\n%>");
    expect(terminal.screen.match(/%> '/g)).toHaveLength(1);
  });

  test('scrolls within a block taller than the terminal, and prints all of it once', async () => {
    const { terminal, type } = await repl({ rows: 4 });
    const lines = ['sum(', '1,', '2,', '3,', '4,', '5,', '6)'];
    await type(pasted(lines.join('\r')), '.. 3,\n.. 4,\n.. 5,\n.. 6)');
    await type(KEY.up.repeat(6), '%> sum(\n.. 1,\n.. 2,\n.. 3,');
    await type('\r', `%> ${lines.join('\n.. ')}\n21\n%>`);
    expect(terminal.screen.match(/3,/g)).toHaveLength(1);
  });

  test('keeps output that did not end its line', async () => {
    const { type } = await repl();
    await type("import io; io.putc('half')\r", '\nhalf\n%>');
  });

  test('shows pasted control characters without obeying them', async () => {
    const { type } = await repl();
    await type(pasted("'\x1b[2J\x07'"), "%> '^[[2J^G'");
  });
});

describe('pasting', () => {
  const BLOCK = "if false {\r\techo 'a'\r}\relse {\r\techo 'x\ty'.length()\r}\r";

  test('a marked paste waits for Enter', async () => {
    const { terminal, type } = await repl();
    expect(terminal.emulator.modes.bracketedPasteMode).toBe(true);
    await type(pasted(`${BLOCK}1 + 1`), '.. }\n.. 1 + 1');
    await type('\r', '.. 1 + 1\n3\n2\n%>');
    await type(`${pasted('%> [1,\r..  2]\r[1, 2]\r%> _[1]')}\r`, '%> [1,\n..  2]\n.. _[1]\n[1, 2]\n2\n%>');
  });

  test('a plain one runs as it comes, with its tabs and its else', async () => {
    const { type } = await repl();
    await type(`${BLOCK}1 + 1\r`, "..     echo 'x    y'.length()\n.. }\n3\n%> 1 + 1\n2\n%>");
  });

  test("a plain one larger than the terminal's buffer loses nothing", async () => {
    const { type } = await repl();
    await type(
      `var n = 0\r${'n += 1 # padding padding\r'.repeat(250)}[\r${'  1,\r'.repeat(3000)}].length() + n\r`,
      '\n3250\n%>',
    );
  });
});

describe('Ctrl-C', () => {
  test('drops the input, or stops the code and keeps the variables', async () => {
    const { terminal, type } = await repl();
    await type(`def f() {\r${ctrl('c')}`, '^C\n%>');
    await type('import os; import io; var kept = 4\r', '4\n%>');
    for (const wait of ['while true {}', 'os.sleep(99)', "os.exec('sleep 99')", 'io.readline()', 'io.getch()']) {
      await type(`print(kept++); ${wait}\r`, /\n\d$/);
      await type(ctrl('c'), 'Interrupted\n%>');
    }
    await type('kept\r', '\n9\n%>');
    terminal.send('.exit\r');
    expect([await terminal.ended(), terminal.isRestored]).toEqual([0, true]);
  });

  test('does not end a REPL that is waiting', async () => {
    const { terminal, type } = await repl();
    terminal.child.kill('SIGINT');
    await type(`${ctrl('c')}1\r`, '(Ctrl-D or .exit leaves)\n%> 1\n1\n%>');
  });
});

test('io reads the terminal from inside it, and raw mode does not upset it', async () => {
  const { terminal, type } = await repl();
  await type("import io; io.readline('Name?')\r", '\nName?');
  await type('Ada\r', "Name? Ada\n'Ada'\n%>");
  await type("io.readline('PIN?', true)\r", '\nPIN?');
  await type('12\r', "PIN? **'12'\n%>");
  await type('var was = io.TTY(io.stdin).set_raw()\r', 'set_raw()\n%>');
  await type('import os; os.exit(4)', '\n%> import os; os.exit(4)');
  terminal.send('\r');
  expect([await terminal.ended(), terminal.isRestored]).toEqual([4, true]);
});

test('Ctrl-Z suspends it, and it resumes with its input', async () => {
  const terminal = new Terminal(['sh', '-mc', '"$@"; read -r line; fg > /dev/null', 'sh', NODE, BLADE]);
  await terminal.shows('%>');
  terminal.send(`1 + ${ctrl('z')}`);
  await terminal.until(() => terminal.isRestored);
  terminal.send('\r');
  await terminal.shows(/%> 1 \+\n[^]*%> 1 \+$/);
  terminal.send('2\r');
  await terminal.shows('%> 1 + 2\n3\n%>');
});

test('a dumb terminal gets prompts and no escape sequences', async () => {
  const terminal = bladeOnTerminal([], { env: { TERM: 'dumb' } });
  for (const [prompt, keys] of [
    ['%>', '[1,\r'],
    ['\n..', ctrl('c')],
    ['\n%>', '2\r'],
    ['%> 2\n2\n%>', ctrl('d')],
  ]) {
    await terminal.shows(prompt);
    terminal.send(keys);
  }
  expect(await terminal.ended()).toBe(0);
  expect(terminal.output).not.toContain('\x1b');
});

test('without koffi it reads plain lines, and only what needs termios raises', async () => {
  const terminal = new Terminal([NODE, BLADE], { env: WITHOUT_KOFFI });
  await terminal.shows('%>');
  terminal.send("import io; io.readline('Name?')\r");
  await terminal.shows('\nName?');
  terminal.send('Ada\r');
  await terminal.shows("'Ada'\n%>");
  terminal.send('io.getch()\r');
  await terminal.shows(/needs the npm package koffi[^]*%>$/);
});

describe('the history', () => {
  test('recalls a block whole in the next session, to run or to edit', async () => {
    const env = { BLADE_HISTORY: undefined, XDG_STATE_HOME: scratch() };
    const first = await repl({ env });
    await first.type('7\r[\r1]\r8\r', '\n8\n%>');
    expect(fs.statSync(path.join(env.XDG_STATE_HOME, 'blade-ts/history.jsonl')).mode & 0o777).toBe(0o600);
    const { type } = await repl({ env });
    await type(KEY.up.repeat(2), '%> [\n.. 1]');
    await type(KEY.up, '%> 7');
    await type(`${KEY.down}${KEY.left}${KEY.up}0,\r`, '%> [0,\n.. 1]\n[0, 1]\n%>');
  });

  test('is searched by its start with Up, and anywhere with Ctrl-R', async () => {
    const { type } = await repl();
    await type("'apple'\r'pineapple'\r'fig'\r", "\n'fig'\n%>");
    await type(`'a${KEY.up}`, "%> 'apple'");
    await type(`${KEY.down}${ctrl('r')}ppl`, "(search: ppl) 'pineapple'");
    await type(`z`, "(no match: pplz) 'a");
    await type(ctrl('g'), "%> 'a");
    await type(`${ctrl('r')}ppl${ctrl('r')}\r`, "%> 'apple'\n'apple'\n%>");
  });
});

test('strings in containers are shown as they are typed, but not printed so', async () => {
  const { type } = await repl();
  for (const typed of [
    String.raw`['1', 1, '', "it's", 'a\nb\\', '\'"']`,
    "{a: ['x'], 'b c': nil, 1: 2, '1': 3, 'true': 4}",
  ])
    await type(`${typed}\r`, `%> ${typed}\n${typed}\n%>`);
  await type("print(['a'])\r", '\n[a]\n%>');
  await type("var l = ['a']; l.append(l); echo l\r", "\n['a', [...]]\n%>");
});
