// The standard streams, and the functions that read and write them.

import { bool, either, number, string, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { decodeBytewise } from '../../vm/values/utf8';
import { file } from '../core/file/file';
import { StandardStreams } from '../core/file/standard-stream';
import { StandardInput } from '../../system/streams/standard-input';
import { readKeys, readSecret } from './keyboard';
import { ioModule } from './module';

for (const [name, role] of [
  ['stdin', 'input'],
  ['stdout', 'output'],
  ['stderr', 'error'],
] as const) {
  ioModule.constant(name, { doc: `Standard ${role}, as a file.`, value: (vm) => vm.service(StandardStreams)[name] });
}

ioModule.define('flush', {
  doc: 'Writes out what the file has buffered. A closed file is left alone.',
  params: [file('file')],
  example: ["var log = file('log', 'w'); log.puts('begun'); io.flush(log); file('log').read()", 'begun'],
  run: (target) => {
    if (target.isOpen) target.flush();
  },
});

function characterOf(code: number): string {
  if (code < 0x100) return decodeBytewise(Uint8Array.of(code));
  if (code <= 0x10ffff && String.fromCodePoint(code).isWellFormed()) return String.fromCodePoint(code);
  throw new Fault('ValueError', `putc() was given ${code}, which is not the code of a character`);
}

ioModule.define('putc', {
  doc: 'Writes a string to standard output. A number below 256 is written as a byte, a larger one as that character.',
  params: [either(string, number)('c')],
  run: (c, vm) => {
    vm.service(StandardStreams).stdout.write(typeof c === 'string' ? c : characterOf(whole(c)));
  },
});

const length = number('length').default(1);

ioModule.define('getc', {
  doc: 'Reads `length` characters from standard input, or what is left of it. A terminal sends them after Enter.',
  params: [length],
  example: ["io.getc(0) == ''", 'true'],
  run: (count, vm) => vm.service(StandardInput).readCharacters(whole(count)),
});

ioModule.define('getch', {
  doc: 'Like `getc`, but a terminal sends each key at once and does not show it.',
  params: [length],
  example: ["io.getch(0) == ''", 'true'],
  run: (count, vm) => readKeys(vm, whole(count)),
});

ioModule.define('readline', {
  doc:
    "Prints the message and a space, and reads a line without its LF or CRLF. At the end of input it gives `''`. " +
    'If `secure`, `obscure_text` is shown for each character typed.',
  params: [
    string('message').default('').refusing('string expected in argument 1 (message)'),
    bool('secure').default(false).refusing('boolean expected in argument 2 (secure)'),
    string('obscure_text').default('*').refusing('string expected in argument 3 (obscure_text)'),
  ],
  run: (message, secure, mask, vm) => {
    const prompt = message === '' ? '' : `${message} `;
    if (secure) return readSecret(vm, prompt, mask);
    if (prompt !== '') vm.host.stdout.write(prompt);
    return vm.service(StandardInput).readLine() ?? '';
  },
});
