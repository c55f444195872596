// The command line. Options end at the script's name; what follows it belongs to the script.

import { didYouMean } from '../vm/suggest';
import { PERMISSIONS, type Permission } from '../vm/host';

interface Flag {
  readonly short?: string;
  /** What its value is called, if it takes one. */
  readonly value?: string;
  /** A flag without one is left out of the help. */
  readonly help?: string;
}

const FLAGS = {
  code: { short: 'c', value: 'code', help: 'run the code instead of a script' },
  check: { help: 'report the syntax errors of the files, and run none of them' },
  sandbox: { help: 'let the script reach nothing outside itself' },
  allow: { value: 'list', help: `as --sandbox, but grant some of: ${PERMISSIONS.join(', ')}` },
  compat: { help: "give C Blade's own digests, UUIDs, times and the like, not the standard ones" },
  'no-jit': { help: 'interpret everything; translate nothing to JavaScript' },
  'eager-jit': {},
  disassemble: { short: 'd', help: 'print the bytecode, then run it' },
  emit: { short: 'e', help: 'print the bytecode and exit' },
  buffer: { short: 'b', value: 'size', help: "C Blade's output buffer; accepted and ignored" },
  gc: { short: 'g', value: 'size', help: "C Blade's first heap size; accepted and ignored" },
  warnings: { short: 'w', help: "C Blade's warnings; accepted and ignored" },
  version: { short: 'v', help: 'print the version' },
  help: { short: 'h', help: 'print this help' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

const flags = Object.entries(FLAGS) as [FlagName, Flag][];

export class UsageError extends Error {}

export interface CommandLine {
  /** A flag without a value has the empty string. */
  readonly given: ReadonlyMap<FlagName, string>;
  /** The script and its arguments. */
  readonly operands: readonly string[];
  readonly allow: readonly Permission[];
}

export function usage(): string {
  const rows = flags.flatMap(([name, { short, value, help }]) => {
    const spelling = `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`;
    return help ? [`  ${spelling.padEnd(21)}${help}`] : [];
  });
  const forms = 'Usage: blade [options] [script.b | folder | -] [arguments...]\n\n';
  return `${forms}Runs a script, the index.b of a folder, or standard input (-). With none, starts the REPL.\n\n${rows.join('\n')}\n`;
}

function findFlag(spelling: string): [FlagName, Flag] {
  const found = flags.find(([name, { short }]) => spelling === `--${name}` || (short && spelling === `-${short}`));
  if (found) return found;
  const hint = didYouMean(
    spelling,
    flags.map(([name]) => `--${name}`),
  );
  throw new UsageError(`unknown option ${spelling}${hint === undefined ? '' : `; ${hint}`}`);
}

function permissionsIn(list: string): Permission[] {
  return list
    .split(',')
    .filter((name) => name !== '')
    .map((name) => {
      const permission = PERMISSIONS.find((known) => known === name.trim());
      if (permission === undefined)
        throw new UsageError(`unknown permission '${name}'; choose from ${PERMISSIONS.join(', ')}`);
      return permission;
    });
}

export function parseCommandLine(words: readonly string[]): CommandLine {
  const operands = [...words];
  const given = new Map<FlagName, string>();
  const granted: Permission[] = [];
  while (/^-./.test(operands.at(0) ?? '')) {
    const [word] = operands.splice(0, 1);
    if (word === '--') break;
    const isLong = word.startsWith('--');
    const [, spelling = '', attached = ''] = (isLong ? /^([^=]*)(.*)$/s : /^(..)(.*)$/s).exec(word) ?? [];
    const [name, flag] = findFlag(spelling);
    let value: string | undefined = '';
    if (flag.value) value = attached === '' ? operands.shift() : attached.slice(isLong ? 1 : 0);
    else if (isLong && attached !== '') throw new UsageError(`${spelling} takes no value`);
    else if (attached !== '') operands.unshift(`-${attached}`);
    if (value === undefined) throw new UsageError(`${spelling} needs a value`);
    if (name === 'allow') granted.push(...permissionsIn(value));
    given.set(name, value);
  }
  return { given, operands, allow: given.has('sandbox') || given.has('allow') ? granted : PERMISSIONS };
}
