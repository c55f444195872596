// Sending an IMAP command and collecting its reply, in the folder that the program has selected.

import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { textOfBytes } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { withLine, type Protocol } from './client';
import { oneLine, refusal, type Line } from './line';
import { TLS } from './module';

export const IMAP: Protocol = {
  scheme: 'imap',
  usualPort: 143,
  tlsPort: 993,
  plainPorts: [143],
  tlsFirstFrom: TLS.ALL,
};

/** One command is sent at a time, so all can have the same. */
const TAG = 'b1';
const LITERAL_SIZE = /\{(\d+)\}\r?\n$/;

/** Text, and data that is sent by its length. */
export type Command = readonly (string | Uint8Array)[];

/** One thing that the server says: lines with their ends, and between each two the data that the first announces. */
export type Response = readonly string[];

export interface Reply {
  readonly command: string;
  readonly status: string;
  readonly reason: string;
  readonly responses: readonly Response[];
}

function readResponse(line: Line): Response {
  const pieces = [line.readLine()];
  // The text of a status may end in anything.
  if (/^(?:\+|\S+ (?:OK|NO|BAD|BYE)\b)/i.test(pieces[0])) return pieces;
  for (let size; (size = LITERAL_SIZE.exec(pieces[pieces.length - 1].slice(-32))?.[1]) !== undefined;)
    pieces.push(textOfBytes(line.read(Number(size))), line.readLine());
  return pieces;
}

export function ask(line: Line, command: Command): Reply {
  const name = /^(?:UID )?(\w*)/i.exec(String(command[0]))?.[1].toUpperCase() ?? '';
  const responses: Response[] = [];
  /** Gives the line that ends the reply, or asks for more of the command. */
  const listen = (): string => {
    for (let response; ; responses.push(response))
      if ((response = readResponse(line))[0].startsWith('+') || response[0].startsWith(`${TAG} `)) return response[0];
  };
  const last = line.exchange(() => {
    let text = `${TAG} `;
    for (const piece of command) {
      if (typeof piece === 'string') {
        text += piece;
        continue;
      }
      line.writeLines(`${text}{${piece.length}}`);
      const answer = listen();
      if (!answer.startsWith('+')) return answer;
      line.write(piece);
      text = '';
    }
    line.writeLines(text);
    const answer = listen();
    if (answer.startsWith('+')) throw new Fault('ValueError', `${name} needs more than one line, which cannot be sent`);
    return answer;
  });
  const [, status = '', reason = ''] = /^\S+ (\S*)(.*)/s.exec(last) ?? [];
  return { command: name, status: status.toUpperCase(), reason, responses };
}

export function accepted(reply: Reply): readonly Response[] {
  if (reply.status !== 'OK') throw refusal(reply.command, reply.reason);
  return reply.responses;
}

/** False if the server declines. It raises if the server does not understand. */
export function isAccepted(reply: Reply): boolean {
  return reply.status !== 'NO' && Boolean(accepted(reply));
}

/** `folder` is spelt as a command takes it. A failure leaves none selected. */
function enter(client: Instance, line: Line, folder: string, isReadOnly: boolean): Reply {
  const command = `${isReadOnly ? 'EXAMINE' : 'SELECT'} ${folder}`;
  const reply = ask(line, [command]);
  const isIn = reply.status === 'OK';
  line.state = isIn ? command : undefined;
  [edit(client).$_selected, edit(client).$_is_read_only] = [isIn ? folder : null, isIn && isReadOnly];
  return reply;
}

export function select(vm: Vm, client: Instance, folder: string, isReadOnly: boolean): Reply {
  return withLine(vm, client, IMAP, (line) => enter(client, line, folder, isReadOnly));
}

/** For a command that needs no folder. */
export function run(vm: Vm, client: Instance, ...command: Command): Reply {
  return withLine(vm, client, IMAP, (line) => ask(line, command));
}

/** In `folder`, or else in the selected one, which a new connection first goes back to. */
export function runIn(vm: Vm, client: Instance, folder: string | undefined, ...command: Command): Reply {
  for (const piece of command) if (typeof piece === 'string') oneLine(piece, 'a command');
  const selected = typeof client.$_selected === 'string' ? client.$_selected : undefined;
  const wanted = folder ?? selected;
  const isReadOnly = wanted === selected && client.$_is_read_only === true;
  return withLine(vm, client, IMAP, (line) => {
    if (wanted !== undefined && line.state !== `${isReadOnly ? 'EXAMINE' : 'SELECT'} ${wanted}`)
      accepted(enter(client, line, wanted, isReadOnly));
    const reply = ask(line, command);
    if (reply.status === 'OK' && ['CLOSE', 'UNSELECT'].includes(reply.command)) {
      line.state = undefined;
      edit(client).$_selected = null;
    }
    return reply;
  });
}
