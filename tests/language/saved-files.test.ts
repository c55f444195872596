// A script or a module gives the same result however an editor saved it.

import { expect, test } from '@jest/globals';
import path from 'node:path';
import { Blade, BladeError } from '../../src';
import { scratch } from '../support/scratch';

const CLEAN =
  "# un café\nvar poem = 'one\ntwo é😀'\necho poem.to_bytes()\ncatch { nil() } as e\necho e.stacktrace.match('/:\\d+/')[0]\n";

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function run(contents: string | Uint8Array, how: 'script' | 'module') {
  const folder = path.join(
    scratch({ 'mes données/saved.b': contents, 'mes données/main.b': 'import .saved' }),
    'mes données',
  );
  let text = '';
  try {
    new Blade({ allow: ['files'], stdout: (piece) => void (text += piece) }).runFile(
      path.join(folder, how === 'script' ? 'saved.b' : 'main.b'),
    );
  } catch (error) {
    if (!(error instanceof BladeError)) throw error;
    return `${path.basename(error.file ?? '')}:${error.line}:${error.column} ${error.message}`;
  }
  return text;
}

test.each([
  ['as it is', CLEAN],
  ['with a byte order mark', `\ufeff${CLEAN}`],
  ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['with CR', CLEAN.replaceAll('\n', '\r')],
  ['as UTF-16', utf16(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['as big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['as UTF-16 with no mark', utf16(CLEAN)],
  ['with a #! line', CLEAN.replace('# un café', '#!/usr/bin/env blade')],
  ['with no last newline', CLEAN.trimEnd()],
  [
    'with a legacy code page in a comment',
    Buffer.concat([Buffer.from('# un café', 'latin1'), Buffer.from(CLEAN.slice(9))]),
  ],
])('saved %s', (_, contents) => {
  const expected = '(6f 6e 65 a 74 77 6f 20 c3 a9 f0 9f 98 80)\n:5\n';
  expect([run(contents, 'script'), run(contents, 'module')]).toEqual([expected, expected]);
});

test('a legacy code page in a string is named, with its place', () => {
  const message = 'saved.b:2:10 the file is not valid UTF-8; it may be in a legacy code page';
  const contents = Buffer.from("\necho 'café'", 'latin1');
  expect([run(contents, 'script'), run(contents, 'module')]).toEqual([message, message]);
});
