// The inputs that start with a dot, and the two that may do without it.

import { homedir } from 'node:os';
import { startsAtHome } from '../../system/paths';
import { BladeError } from '../../embed/error';
import { didYouMean } from '../../vm/suggest';
import { STATUS } from '../../tools/common/outcome';
import { VERSION_LINE } from '../version';
import { explain } from './help';
import { table } from './layout';
import type { Session } from './session';

interface Command {
  readonly argument?: string;
  readonly summary: string;
  readonly run: (session: Session, argument: string) => void;
}

const CREDITS = `${VERSION_LINE}
Blade was created by Richard Ore, and its first implementation, in C, is at https://github.com/blade-lang/blade.
blade-ts is a separate implementation, under the MIT licence. It is built on Node.js, Chevrotain and Koffi.`;

const KEYS = [
  ['Tab', 'complete a name, a member, a module or a path'],
  ['Up, Down', 'recall an earlier input that starts as this one does'],
  ['Ctrl-R', 'search the earlier inputs'],
  ['Alt-Enter', 'start a new line without running the input'],
  ['Ctrl-C', 'drop the input, or stop the code that is running'],
  ['Ctrl-D', 'leave'],
];

export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ['.help', { argument: '[name]', summary: 'explain a function, method, class or module', run: help }],
  ['.load', { argument: 'file', summary: 'run a script, and keep what it declares', run: load }],
  ['.credits', { summary: 'say who made Blade', run: (session) => session.print(CREDITS) }],
  ['.exit', { summary: 'leave', run: (session) => (session.exitStatus ??= STATUS.success) }],
]);

const BARE_COMMAND = /^(help|exit|quit)(?: +([\w.]+)|\(([\w.]*)\))?;?$/;

function help(session: Session, name: string): void {
  if (name !== '') return explain(session, name);
  const commands = Array.from(COMMANDS, ([spelling, { argument = '', summary }]) => [
    `${spelling} ${argument}`,
    summary,
  ]);
  session.print(table([...commands, [], ...KEYS, [], ['_', 'the last value shown']]));
  session.print('\nTry .help list, .help os.exec, .help globals or .help modules.');
}

export function expandHome(path: string): string {
  return startsAtHome(path) ? homedir() + path.slice(1) : path;
}

function load(session: Session, argument: string): void {
  const path = expandHome(argument.replace(/^(['"])(.*)\1$/, '$2'));
  if (path === '') return session.complain('.load needs the path of a script');
  // What is piped into a sandbox is no more trusted than a script.
  if (!session.vm.host.permissions.has('files'))
    return session.complain(".load needs the 'files' permission, which this session has not been given");
  session.attempt(() => {
    try {
      session.run(session.blade.compileFile(path));
    } catch (error) {
      if (!(error instanceof BladeError && error.type === 'FileError')) throw error;
      session.complain(`cannot load ${error.message}`);
    }
  });
}

/** The command that `help`, `help name`, `exit` or `quit` stands for, unless the user has a variable of that name. */
export function bareCommand({ engine, vm }: Session, text: string): string | undefined {
  const [, word = '', spaced = '', enclosed = ''] = BARE_COMMAND.exec(text.trim()) ?? [];
  if (word === '' || engine.main.get(word) !== undefined || vm.builtins.global(word) !== undefined) return undefined;
  if (word === 'help') return `.help ${spaced}${enclosed}`;
  return spaced + enclosed === '' ? '.exit' : undefined;
}

export function runCommand(session: Session, text: string): void {
  const [, name = '', argument = ''] = /^(\S+)\s*(.*)$/s.exec(text.trim()) ?? [];
  const command = COMMANDS.get(name);
  if (command === undefined) {
    session.complain(`unknown command ${name}; ${didYouMean(name, COMMANDS.keys()) ?? '.help lists the commands'}`);
  } else if (command.argument === undefined && argument !== '') {
    session.complain(`${name} takes no argument`);
  } else {
    command.run(session, argument);
  }
}
