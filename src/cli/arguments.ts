// The command line. Options end at the script's name; what follows it belongs to the script.
// Where a tool runs no script, its options may also follow its operands.

import { UsageError } from '../tools/common/outcome';
import { didYouMean } from '../vm/suggest';
import { PERMISSIONS, type Permission } from '../vm/host';

interface Flag {
  readonly short?: string;
  /** What its value is called, if it takes one. */
  readonly value?: string;
  /** A flag without one is left out of the help. */
  readonly help?: string;
  /** The tools that alone take it. */
  readonly of?: ToolName | readonly ToolName[];
}

const TOOL_FLAGS = {
  init: { help: 'start a project with a test, here or in the folder' },
  install: { help: 'add packages (NAME[@VERSION], git+URL[#REF], PATH), or else install those of nyssa.json' },
  uninstall: { help: 'remove the packages, and all that only they needed' },
  test: { help: 'run the tests in the files and folders, or else in tests/' },
  format: { help: 'rewrite the files and folders in one style; with --check, list those not in it' },
  lint: { help: 'report likely mistakes in the files and folders' },
  profile: { help: 'run the script, and report where its time went' },
  lsp: { help: 'serve an editor, by the Language Server Protocol' },
  debug: { help: "serve an editor's debugger, by the Debug Adapter Protocol" },
} as const;

export type ToolName = keyof typeof TOOL_FLAGS;

const isTool = (name: string): name is ToolName => Object.hasOwn(TOOL_FLAGS, name);

const FLAGS = {
  code: { short: 'c', value: 'code', help: 'run the code instead of a script' },
  check: { help: 'report the syntax errors of the files, and run none of them' },
  ...TOOL_FLAGS,
  // Editors add these two to the command of any language server.
  stdio: { of: 'lsp' },
  clientProcessId: { of: 'lsp', value: 'id' },
  filter: { of: 'test', value: 'text', help: 'with --test: run only the tests whose names contain the text' },
  timeout: { of: 'test', value: 'secs', help: 'with --test: how long a test may take; 30 by default, 0 for no limit' },
  junit: { of: 'test', value: 'out', help: 'with --test: write a JUnit report to the file' },
  coverage: { of: 'test', value: 'out', help: 'with --test: write the coverage of lines to the file, as lcov' },
  'as-test-process': { of: 'test', value: 'json' },
  'as-debuggee': { of: 'debug' },
  repo: { of: ['install', 'init'], value: 'url', help: 'with --install or --init: the repository to use' },
  update: { of: 'install', help: 'with --install: take the newest of all that nyssa.json leaves open' },
  'run-scripts': { of: ['install', 'uninstall'], help: "with --install or --uninstall: run the packages' scripts" },
  'profile-out': { of: 'profile', value: 'out', help: 'with --profile: write a .cpuprofile, for a flame graph' },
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

export interface CommandLine {
  /** A flag without a value has the empty string. */
  readonly given: ReadonlyMap<FlagName, string>;
  readonly tool?: ToolName;
  /** The script and its arguments, or what the tool works on. */
  readonly operands: readonly string[];
  readonly allow: readonly Permission[];
}

export function usage(): string {
  const rows = flags.flatMap(([name, { short, value, help }]) => {
    const spelling = `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`;
    return help ? [`  ${spelling.padEnd(25)}${help}`] : [];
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

function toolOf(given: CommandLine['given']): ToolName | undefined {
  const tools = [...given.keys()].filter(isTool);
  if (tools.length > 1) throw new UsageError(`--${tools[0]} and --${tools[1]} cannot be used together`);
  for (const [name, { of = [] }] of flags) {
    const owners = [of].flat();
    if (given.has(name) && owners.length > 0 && !owners.includes(tools[0]))
      throw new UsageError(`--${name} goes with --${owners.join(' or --')}`);
  }
  return tools.at(0);
}

export function parseCommandLine(words: readonly string[]): CommandLine {
  const rest = [...words];
  const operands: string[] = [];
  const given = new Map<FlagName, string>();
  const granted: Permission[] = [];
  for (let word; (word = rest.shift()) !== undefined && word !== '--';) {
    if (!/^-./.test(word)) {
      operands.push(word);
      if ([...given.keys()].some(isTool) && !given.has('profile')) continue;
      break;
    }
    const isLong = word.startsWith('--');
    const [, spelling = '', attached = ''] = (isLong ? /^([^=]*)(.*)$/s : /^(..)(.*)$/s).exec(word) ?? [];
    const [name, flag] = findFlag(spelling);
    let value: string | undefined = '';
    if (flag.value) value = attached === '' ? rest.shift() : attached.slice(isLong ? 1 : 0);
    else if (isLong && attached !== '') throw new UsageError(`${spelling} takes no value`);
    else if (attached !== '') rest.unshift(`-${attached}`);
    if (value === undefined) throw new UsageError(`${spelling} needs a value`);
    if (name === 'allow') granted.push(...permissionsIn(value));
    given.set(name, value);
  }
  const allow = given.has('sandbox') || given.has('allow') ? granted : PERMISSIONS;
  return { given, tool: toolOf(given), operands: [...operands, ...rest], allow };
}
