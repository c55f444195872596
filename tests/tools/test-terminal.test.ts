import { expect, test } from '@jest/globals';
import { scratch } from '../support/scratch';
import { bladeOnTerminal, ctrl } from '../support/terminal';

test.each([
  [undefined, true],
  ['1', false],
])('on a terminal with NO_COLOR=%s, colour is %s, and Ctrl-C ends the run', async (NO_COLOR, isColored) => {
  const cwd = scratch({ 'tests/a.b': "it('fails', @{ assert false })", 'tests/b.b': 'while true {}' });
  const terminal = bladeOnTerminal(['--test'], { cwd, env: { NO_COLOR } });
  await terminal.shows(/Illegal State/);
  expect(terminal.emulator.buffer.active.getLine(0)?.getCell(0)?.isFgDefault()).toBe(!isColored);
  terminal.send(ctrl('c'));
  await terminal.shows(/FAIL 1 failed.* in \d files?/);
  await terminal.ended();
  expect(terminal.status).toBe(130);
});
