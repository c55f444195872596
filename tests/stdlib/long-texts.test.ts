// Readers on texts that are long enough to be taken in pieces, and on those too long for the heap.

import { expect, test } from '@jest/globals';
import { BLADE, execute, NODE } from '../support/command';
import { evaluate } from '../support/evaluate';

const QUOTED_PRINTABLE = String.raw`Content-Transfer-Encoding: quoted-printable\n\n`;

test.each([
  ["html.unescape('a&eacute;&#x1F600;&amp' * n)", "'aé😀&' * n"],
  [`mail.parse('${QUOTED_PRINTABLE}' + 'caf=C3=\\r\\n=A9\\r\\n.' * n, true).body['text/plain']`, "'café\\n.' * n"],
  [`env.parse('A="' + 'a\\\\n\\\\\\\\n' * n + '"').A`, "'a\\n\\\\n' * n"],
  ["yaml.parse('|\\r\\n' + ' a\\r\\n b\\r' * n)", "'a\\nb\\n' * n"],
  ["template().render_string('<!-- a -->{{ v|alt=\"<\" }} .' * n, {v: '&'})", "'&amp; .' * n"],
])('%s is the same as in a short text', (code, expected) => {
  const imports = 'import env; import html; import mail; import template; import yaml';
  expect(evaluate(`${imports}\nvar n = 30000\n${code} == ${expected}`)).toBe(true);
});

test('a reader gives a value or raises when its text would fill the heap', async () => {
  const calls = [
    String.raw`mail.parse('\r\n' + 'a\r\n' * 4000000)`,
    `mail.parse('${QUOTED_PRINTABLE}' + '=41b' * 2000000, true)`,
    "html.unescape('&lt;a' * 3000000)",
    "html.decode('<!doctype' + ' a' * 3000000 + '>')",
    "template().render_string('{{ a }}' * 2000000)",
    String.raw`markdown().render('\n' * 4000000)`,
    String.raw`markdown().render('a|b\n-|-\n' + 'ab|' * 4000000)`,
    "csv.parse('ab,' * 3000000)",
    "yaml.parse('[' + '[],' * 700000 + ']')",
    String.raw`yaml.parse('|\n' + ' a\n' * 2000000)`,
    "ast.parse('a;' * 350000)",
  ];
  const outcomes: unknown[] = [];
  for (const call of calls) {
    const code = `import ${/\w+/.exec(call)?.[0]}\ncatch { ${call} } as e\nif e echo e.message`;
    outcomes.push({ call, ...(await execute(NODE, ['--max-old-space-size=64', BLADE, '-c', code])) });
  }
  const stdout = expect.stringMatching(/^(out of memory\n)?$/);
  expect(outcomes).toEqual(calls.map((call) => ({ call, stdout, stderr: '', status: 0 })));
}, 300_000);
