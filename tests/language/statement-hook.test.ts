import { describe, expect, test } from '@jest/globals';
import { Blade } from '../../src';
import { statementsOf } from '../../src/compiler/bytecode';
import { compile } from '../../src/compiler/compile';
import { lineAt } from '../../src/lexer/source';

const PROGRAM = `def sign(n) {
  if n < 0 {
    return -1
  } else if n > 0 {
    return 1
  }
}
class Box { Box() { self.size = 1 } }
for n in [-5, 0] {
  sign(n)
}
catch { raise Exception('no') }
Box().size`;

describe.each([false, 'eager'] as const)('with jit %s', (jit) => {
  test('the hook hears of each statement before it runs, and the stack shows its line', () => {
    const blade = new Blade({ jit });
    const { vm } = Blade.engineOf(blade);
    const heard: string[] = [];
    vm.onStatement = ({ source, span }) => {
      const line = lineAt(source, span.start);
      expect(vm.stack.trace()).toMatch(new RegExp(`^ +<script>:${line} `));
      heard.push(`${line} ${source.text.slice(span.start, span.end).split('\n')[0]}`);
    };
    expect(blade.run(PROGRAM)).toBe(1);
    expect(heard).toEqual([
      ...['1 def sign(n) {', '8 class Box { Box() { self.size = 1 } }', '9 for n in [-5, 0] {'],
      ...['10 sign(n)', '2 if n < 0 {', '3 return -1', '10 sign(n)', '2 if n < 0 {', '4 n > 0'],
      ...["12 catch { raise Exception('no') }", "12 raise Exception('no')", '13 Box().size', '8 self.size = 1'],
    ]);
  });
});

test('statements are marked only when that is asked for', () => {
  const source = { file: 'a.b', text: PROGRAM };
  const lines = statementsOf(compile(source, { marksStatements: true }).script).map(({ start }) =>
    lineAt(source, start),
  );
  expect(lines.sort((a, b) => a - b)).toEqual([1, 2, 3, 4, 5, 8, 8, 9, 10, 12, 12, 13]);
  expect(statementsOf(compile(source).script)).toEqual([]);
});
