import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { scratch } from '../support/scratch';
import { bladeOnTerminal, ctrl, scriptOnTerminal } from '../support/terminal';

async function repl(cwd?: string) {
  const terminal = bladeOnTerminal([], { cwd });
  await terminal.shows('%>');
  return terminal;
}

const AWAIT_FILE = "while !file('go').exists() os.sleep(0.01)";

test('a thread works and prints while the REPL waits, and shares its variables', async () => {
  const cwd = scratch();
  const terminal = await repl(cwd);
  terminal.send(`import thread; import os; var notes = []
var worker = thread.start(@{ ${AWAIT_FILE}; notes.append('done'); os.sleep(0); print('from', 'afar') })
notes.append('first'); 1\r`);
  await terminal.shows('\n1\n%>');
  fs.writeFileSync(path.join(cwd, 'go'), '');
  await terminal.shows('from afar');
  terminal.send('notes\r');
  await terminal.shows("%> notes\n['first', 'done']\n%>");
});

test('Ctrl-C stops the wait for a thread, and leaving does not wait for it', async () => {
  const terminal = await repl();
  terminal.send(
    "import thread; var spinner = thread.start(@{ while true {} })\rprint('wait' + 'ing'); spinner.await()\r",
  );
  await terminal.shows('waiting');
  terminal.send(ctrl('c'));
  await terminal.shows('Interrupted\n%>');
  terminal.send('var other = thread.start(@{ echo 6 * 7 }); other.await()\r');
  await terminal.shows(/\n42\n[^]*%>$/);
  terminal.send(ctrl('d'));
  expect([await terminal.ended(), terminal.isRestored]).toEqual([0, true]);
});

test('a thread can read keys, and be cancelled while it waits for one', async () => {
  const terminal = scriptOnTerminal(`import io; import os; import thread
    var keys = []
    var reader = thread.start(@{ while true { keys.append(io.readline('key', true)); os.sleep(0) } })
    while !keys os.sleep(0.01)
    reader.cancel(); reader.await()
    io.stdout.write('\\n' + keys[0] + '?'); io.readline()`);
  await terminal.shows('key');
  terminal.send('é\r');
  await terminal.shows('é?');
  expect(terminal.isRestored).toBe(true);
});

test('what a thread changes is put back at the end', async () => {
  const terminal = scriptOnTerminal(`import io; import thread
    var tty = io.TTY(io.stdin)
    thread.start(@{ tty.set_raw() }).await()
    io.putc('raw'); io.getc()`);
  await terminal.shows('raw');
  expect(terminal.flags).toContain('-icanon');
  terminal.send('x');
  expect([await terminal.ended(), terminal.isRestored]).toEqual([0, true]);
});

test("the end of a child process leaves the REPL's terminal alone", async () => {
  const cwd = scratch();
  const terminal = await repl(cwd);
  terminal.send(`import process; import os; import io
var child = process.Process(@(p) { file('id', 'w').write('up'); ${AWAIT_FILE} }); child.start(); while !file('id').exists() os.sleep(0.01)
'id ' + child.id()\r`);
  await terminal.shows(/'id \d+'\n%>$/);
  const [, id] = /'id (\d+)'/.exec(terminal.screen)!;
  fs.writeFileSync(path.join(cwd, 'go'), '');
  await terminal.until(() => / Z /.test(fs.readFileSync(`/proc/${id}/stat`, 'utf8')));
  expect(terminal.flags).toContain('-icanon');
});
