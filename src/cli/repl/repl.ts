// The REPL. It reads through the script's own standard input, so that `io.readline` inside it takes the next line.
// Nothing here needs Node's event loop: threads run on their own while the REPL waits.

import type { BladeOptions } from '../../embed/options';
import { canControlTerminals, isTerminal } from '../../system/terminal';
import { attempt, STATUS } from '../../tools/common/outcome';
import { VERSION_LINE } from '../version';
import { bareCommand, runCommand } from './commands';
import { Editor } from './editor/editor';
import { LineReader } from './line-reader';
import { Session } from './session';
import { isCommand } from './syntax';

interface Reader {
  /** One whole input, or `undefined` when there are no more. Only the last can be incomplete. */
  read(): string | undefined;
}

function readerFor(session: Session): Reader {
  if (!session.input.isTerminal) return new LineReader(session);
  const { stdout, stderr } = session.vm.host;
  const screen = isTerminal(1) ? stdout : stderr;
  screen.write(`${VERSION_LINE}\nType .help for help, or .exit to leave.\n`);
  session.vm.quotesItems = true;
  // Node loads its clock at first use, and never again if Ctrl-C cuts that off.
  performance.now();
  // Between two inputs, Ctrl-C has nothing to stop, and must not end the process.
  process.on('SIGINT', () => undefined);
  const canEdit = screen === stdout && process.env.TERM !== 'dumb' && canControlTerminals();
  return canEdit ? new Editor(session) : new LineReader(session, screen);
}

function converse(session: Session): number {
  const reader = readerFor(session);
  for (let text; (text = reader.read()) !== undefined;) {
    const command = isCommand(text) ? text : bareCommand(session, text);
    if (command === undefined) session.run(text);
    else runCommand(session, command);
    if (session.exitStatus !== undefined) return session.exitStatus;
  }
  return STATUS.success;
}

/** Gives the exit status. */
export function runRepl(options: BladeOptions): number {
  const session = new Session(options);
  const status = converse(session);
  const closing = attempt(() => session.blade.close());
  return status || closing;
}
