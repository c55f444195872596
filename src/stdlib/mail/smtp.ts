import { string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import { appendItem } from '../../vm/values/list';
import { isList, typeName } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { withCurl } from '../curl/failures';
import { isAscii, soleMailbox } from './addresses';
import { connect, defineClient, tryToPart, type Protocol } from './client';
import { compose, runsOf, type Composed } from './compose';
import type { EncodedFiles, Piece } from './content';
import { refusal, type Line } from './line';
import { Message, TLS, Transport } from './module';

const SMTP: Protocol = { scheme: 'smtp', usualPort: 465, tlsPort: 465, plainPorts: [25, 587], tlsFirstFrom: TLS.TRY };
const GO_AHEAD = 354;
const NO_SUCH_USER = [550, 551, 553];
/** Few enough that neither side fills the other's buffers. */
const MOST_PIPELINED = 50;

interface Reply {
  readonly code: number;
  readonly text: string;
}

interface Step {
  readonly command: string;
  /** What it is about, for the message of a refusal. */
  readonly subject: string;
}

const DATA: Step = { command: 'DATA', subject: 'the mail' };

function readReply(line: Line): Reply {
  let last = line.readLine();
  let text = last.trim();
  while (last[3] === '-') text += ` ${(last = line.readLine()).trim()}`;
  return { code: Number(last.slice(0, 3)), text };
}

function ask(line: Line, command: string): Reply {
  return line.exchange(() => {
    line.writeLines(command);
    return readReply(line);
  });
}

const isPositive = ({ code }: Reply): boolean => code >= 200 && code < 300;
const extensionFor = (addresses: string): string => (isAscii(addresses) ? '' : ' SMTPUTF8');

/** Sends them in one go. After a refusal the session ends, so the other replies are left unread. */
function take(line: Line, steps: readonly Step[]): void {
  const failure = line.exchange(() => {
    line.writeLines(...steps.map(({ command }) => command));
    for (const step of steps) {
      const reply = readReply(line);
      if (step === DATA ? reply.code !== GO_AHEAD : !isPositive(reply)) return refusal(step.subject, reply.text);
    }
    return undefined;
  });
  if (failure !== undefined) throw failure;
}

/** A server that offers PIPELINING (RFC 2920) takes several commands before it has answered the first. */
function sendEnvelope(line: Line, { sender, recipients }: Composed, mostAtOnce: number): void {
  const steps: Step[] = [
    {
      command: `MAIL FROM:<${sender}>${extensionFor(sender + recipients.join(''))}`,
      subject: `the sender <${sender}>`,
    },
    ...recipients.map((address) => ({ command: `RCPT TO:<${address}>`, subject: `the recipient <${address}>` })),
  ];
  // Of several recipients, all must have been accepted before the mail is begun.
  if (recipients.length === 1) steps.push(DATA);
  for (let at = 0; at < steps.length; at += mostAtOnce) take(line, steps.slice(at, at + mostAtOnce));
  if (recipients.length > 1) take(line, [DATA]);
}

/** A line of one dot ends the mail, so any line that begins with a dot gets another. */
function stuffed(piece: Piece): Piece {
  return typeof piece === 'string' ? (piece.startsWith('.') ? '.' : '') + piece.replaceAll('\n.', '\n..') : piece;
}

function sendText(line: Line, { pieces }: Composed): number {
  const reply = line.exchange(() => {
    for (const run of runsOf([...pieces.map(stuffed), '.\r\n'])) line.write(run);
    return readReply(line);
  });
  if (!isPositive(reply)) throw refusal(DATA.subject, reply.text);
  return reply.code;
}

function deliver(line: Line, mail: Composed): number {
  sendEnvelope(line, mail, /^250[ -]PIPELINING\b/im.test(line.opening) ? MOST_PIPELINED : 1);
  return sendText(line, mail);
}

function inSession<T>(vm: Vm, transport: Instance, use: (line: Line) => T, logsIn = true): T {
  try {
    return withCurl(() => use(connect(vm, transport, SMTP, logsIn)));
  } finally {
    tryToPart(vm, transport, (line) => line.exchange(() => line.writeLines('QUIT')));
  }
}

function messagesOf({ $messages: messages }: Instance): Instance[] {
  return (isList(messages) ? messages : [messages]).map((message) => {
    if (Message.has(message)) return message;
    throw new Fault('TypeError', `messages must be a list of Message, but has ${typeName(message)}`);
  });
}

function sendAll(vm: Vm, transport: Instance): number[] {
  const messages = messagesOf(transport);
  const codes: number[] = [];
  const known: EncodedFiles = new Map();
  const composeNext = (): Composed => {
    const mail = compose(vm, messages[codes.length], transport.$_username, known);
    if (mail.recipients.length === 0) throw new Fault('ValueError', 'the mail has no recipient', 'call to() first');
    return mail;
  };
  if (messages.length === 0) return codes;
  try {
    const first = composeNext();
    inSession(vm, transport, (line) => {
      while (codes.length < messages.length) codes.push(deliver(line, codes.length === 0 ? first : composeNext()));
    });
  } catch (error) {
    if (!(error instanceof Fault) || codes.length === 0) throw error;
    const progress = `the first ${codes.length} of ${messages.length} messages were sent`;
    throw new Fault(error.type, `${error.message} (${progress})`, error.hint);
  }
  return codes;
}

defineClient(Transport, SMTP);

Transport.define('add_message', {
  doc: 'Adds to `messages`, and gives the transport.',
  params: [Message.param('message')],
  example: ['mail.smtp().add_message(mail.message()).messages.length()', '1'],
  run: (self, message) => {
    if (!isList(self.$messages)) throw new Fault('TypeError', 'messages must be a list');
    appendItem(self.$messages, message);
    return self;
  },
});

Transport.define('send', {
  doc:
    "Sends all of `messages`, which stay in the list, and gives the server's code, 250: a list of them unless there " +
    'is just one. It raises at the first that is refused, and says how many were sent.',
  needs: 'network',
  run: (self, vm) => {
    const codes = sendAll(vm, self);
    return codes.length === 1 ? codes[0] : codes;
  },
});

Transport.define('test_connection', {
  doc: 'Connects without logging in, and gives true, or raises.',
  needs: 'network',
  run: (self, vm) => inSession(vm, self, () => true, false),
});

Transport.define('verify', {
  doc: 'Asks whether the server would take mail for the address. Most say yes to any.',
  params: [string('address')],
  needs: 'network',
  run: (self, given, vm) => {
    const { address } = soleMailbox(given);
    const reply = inSession(vm, self, (line) => ask(line, `VRFY ${address}${extensionFor(address)}`));
    if (!isPositive(reply) && !NO_SUCH_USER.includes(reply.code)) throw refusal('VRFY', reply.text);
    return isPositive(reply);
  },
});
