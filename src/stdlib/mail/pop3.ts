import { bool, either, number, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { textOfBytes } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { withCurl } from '../curl/failures';
import { Sessions } from '../curl/session';
import { defineClient, defineGetHandle, hangUp, lastLineOf, tryToPart, withLine, type Protocol } from './client';
import { oneLine, refusal, type Line } from './line';
import { POP3, TLS } from './module';

const PROTOCOL: Protocol = { scheme: 'pop3', usualPort: 110, tlsPort: 995, plainPorts: [110], tlsFirstFrom: TLS.ALL };
/** The state of a line on which messages are marked as deleted. */
const DELETING = 'deleting';
const END_OF_LINES = Buffer.from('\n.\r\n');
const HAS_LINES = /^(?:(?:RETR|TOP) |(?:CAPA|LIST|UIDL) *$)/i;
const HAS_NO_LINES = /^(?:DELE|LIST|NOOP|QUIT|RSET|STAT|UIDL)\b/i;

interface Reply {
  readonly status: string;
  readonly content: string;
}

function ask(line: Line, command: string, hasLines: boolean): Reply {
  const reply = line.exchange(() => {
    line.writeLines(command);
    const status = line.readLine();
    if (!hasLines || !status.startsWith('+OK')) return { status, content: '' };
    const stuffed = textOfBytes(line.readThrough(END_OF_LINES, 1)).slice(0, -'.\r\n'.length);
    return { status, content: `\n${stuffed}`.replaceAll('\n.', '\n').slice(1) };
  });
  if (!reply.status.startsWith('+OK')) throw refusal(command.split(' ')[0], reply.status.replace(/^-ERR/, ''));
  return reply;
}

function checkDeletions(vm: Vm, client: Instance): void {
  const line = lastLineOf(vm, client);
  if (line?.state !== DELETING || line.isUsable) return;
  hangUp(vm, client);
  throw new Fault('Exception', 'the connection was lost before quit(), so no message has been deleted');
}

/** `expectsLines` counts only for a command that is not of the standard. */
function run(vm: Vm, client: Instance, command: string, expectsLines = false): Reply {
  const hasLines = HAS_LINES.test(oneLine(command, 'a command')) || (expectsLines && !HAS_NO_LINES.test(command));
  checkDeletions(vm, client);
  return withLine(vm, client, PROTOCOL, (line) => {
    const reply = ask(line, command, hasLines);
    if (/^(RSET|QUIT)/i.test(command)) line.state = undefined;
    if (/^DELE/i.test(command)) {
      line.state = DELETING;
      vm.service(Sessions).pin(client);
    }
    return reply;
  });
}

function rowsOf({ content }: Reply): string[][] {
  return content.split('\n').flatMap((row) => (row.trim() === '' ? [] : [row.trim().split(/ +/)]));
}

/** C Blade's `delete` wants a path, such as `/1`. */
function numberOf(given: number | string): number {
  const value = typeof given === 'number' ? given : Number(/^\/?(\d+)$/.exec(given)?.[1]);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new Fault('ValueError', `expected a whole number, not ${oneLine(String(given), 'a number')}`);
}

const uid = number('uid').refusing('number expected in argument 1 (uid)');

defineClient(POP3, PROTOCOL);

POP3.define('list', {
  doc: 'The `uid` and `size` of each message, in dictionaries. With a `uid` it is `retr`.',
  params: [uid.optional()],
  needs: 'network',
  run: (self, given, vm) =>
    given === undefined
      ? rowsOf(run(vm, self, 'LIST')).map(([id, size]) => Dict.of({ uid: Number(id), size: Number(size) }))
      : run(vm, self, `RETR ${numberOf(given)}`).content,
});

POP3.define('uid_list', {
  doc: 'The `uid` of each message, and its `id`, which stays the same from one session to the next.',
  needs: 'network',
  run: (self, vm) => rowsOf(run(vm, self, 'UIDL')).map(([place, id = '']) => Dict.of({ uid: Number(place), id })),
});

POP3.define('retr', {
  doc: 'The whole text of a message, for `mail.parse`.',
  params: [uid],
  needs: 'network',
  run: (self, given, vm) => run(vm, self, `RETR ${numberOf(given)}`).content,
});

POP3.define('top', {
  doc: "A message's headers, and the first `count` lines after them.",
  params: [uid, number('count').default(0).refusing('number expected in argument 2 (count)')],
  needs: 'network',
  run: (self, given, count, vm) => run(vm, self, `TOP ${numberOf(given)} ${numberOf(count)}`).content,
});

POP3.define('stat', {
  doc: 'The `count` of messages and their `size` in bytes.',
  needs: 'network',
  run: (self, vm) => {
    const [, count, size] = run(vm, self, 'STAT').status.split(/ +/).map(Number);
    return Dict.of({ count: count || 0, size: size || 0 });
  },
});

POP3.define('delete', {
  doc: 'Marks a message, which `quit` then deletes.',
  params: [either(number, string)('uid')],
  needs: 'network',
  run: (self, given, vm) => void run(vm, self, `DELE ${numberOf(given)}`),
});

for (const [name, effect] of Object.entries({ rset: 'Takes back every `delete`', noop: 'Keeps the session alive' })) {
  POP3.define(name, {
    doc: `${effect}, and gives an empty string.`,
    needs: 'network',
    run: (self, vm) => run(vm, self, name.toUpperCase()).content,
  });
}

POP3.define('exec', {
  doc:
    'Sends a command, with the number in a `path` such as `/1`, and gives the lines that follow the status. ' +
    '`no_transfer` says that a command outside the standard has none. Without a command it is `LIST` or `RETR`.',
  params: [
    string('command').optional().refusing('string expected in argument 1 (command)'),
    string('path').default('').refusing('string expected in argument 2 (path)'),
    bool('no_transfer').default(false).refusing('boolean expected in argument 3 (no_transfer)'),
  ],
  needs: 'network',
  run: (self, command, path, hasNoLines, vm) => {
    const argument = path.replace(/^\//, '');
    return run(vm, self, `${command || (argument ? 'RETR' : 'LIST')} ${argument}`.replace(/ $/, ''), !hasNoLines)
      .content;
  },
});

POP3.define('quit', {
  doc: 'Ends the session and deletes what has been marked, or raises. A later call begins another.',
  needs: 'network',
  run: (self, vm) => {
    checkDeletions(vm, self);
    tryToPart(vm, self, (line) => {
      const sayGoodbye = (): Reply => ask(line, 'QUIT', false);
      if (line.state === DELETING) withCurl(sayGoodbye);
      else sayGoodbye();
    });
  },
});

defineGetHandle(POP3);
