// `Parser.parse`: where the reading of a command line meets files, output and the program's end.

import fs from 'node:fs';
import { decodeText, normalizeText } from '../../lexer/decode';
import { Halt } from '../../vm/errors';
import { toText } from '../../vm/operators';
import type { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import { isFunction, isList, isTruthy } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { os } from '../os';
import { succeeds, systemPath } from '../../system/errors';
import { Help, painterFor } from './help';
import { END_OF_OPTIONS, HelpRequest, Reader } from './reader';
import { settingsOf, type Argument, type Settings } from './settings';
import { Misuse } from './values';

export function printHelp({ host: { stdout } }: Vm, settings: Settings, command?: Argument): void {
  const help = new Help(settings, painterFor(stdout));
  stdout.write(command === undefined ? help.ofProgram() : help.ofCommand(command));
}

function complain({ host: { stderr } }: Vm, severity: 'warning' | 'error', message: string): void {
  stderr.write(`${painterFor(stderr)(severity, `${severity}: ${message}`)}\n`);
}

function wordsInFile(vm: Vm, path: string): string[] {
  vm.require('files', `reading the arguments in ${path}`);
  vm.flush();
  let text = '';
  if (!succeeds(() => (text = decodeText(fs.readFileSync(systemPath(path)))))) {
    complain(vm, 'error', `cannot open argument file: ${path}`);
    throw new Halt('exit', 1);
  }
  const lines = admit(normalizeText(text)).split('\n');
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}

/** Taken from `os.args`, which a program may have changed. */
function commandLine(vm: Vm, expandsFiles: boolean): string[] {
  const args = vm.builtins.namespaceOf(os).get('args');
  const words = isList(args) ? args.slice(2).map((word) => toText(vm, word)) : [];
  const end = words.includes(END_OF_OPTIONS) ? words.indexOf(END_OF_OPTIONS) : words.length;
  return words.flatMap((word, index) =>
    expandsFiles && index < end && /^@./s.test(word) ? wordsInFile(vm, word.slice(1)) : [word],
  );
}

/** Throws a Misuse if the program should get an exception. */
export function parse(vm: Vm, parser: Instance): Dict {
  const settings = settingsOf(parser);
  const words = commandLine(vm, isTruthy(parser.$allow_atfile));
  const reader = new Reader(settings, words, (message) => complain(vm, 'warning', message));
  try {
    reader.read();
  } catch (error) {
    if (error instanceof HelpRequest) {
      printHelp(vm, settings, error.command);
      throw new Halt('exit', 0);
    }
    if (!(error instanceof Misuse) || error.raises) throw error;
    complain(vm, 'error', error.message);
    printHelp(vm, settings, reader.command);
    throw new Halt('exit', 1);
  }
  const { options, command, commandValue: value, indexes } = reader;
  if (isFunction(command?.action)) vm.call(command.action, options, value);
  const isBlank = command === undefined && options.length === 0 && indexes.length === 0;
  if (isBlank && isTruthy(parser.$_default_help)) printHelp(vm, settings);
  return Dict.of({ options, command: command ? Dict.of({ name: command.name, value }) : null, indexes });
}
