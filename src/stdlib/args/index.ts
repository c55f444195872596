import { bool, dict, string } from '../../vm/declare/params';
import { ModuleSpec, type ClassSpec } from '../../vm/declare/specs';
import { Fault, Halt } from '../../vm/errors';
import { Exception } from '../../vm/exceptions';
import { edit, fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { appendItem } from '../../vm/values/list';
import { charCount } from '../../vm/values/text';
import { isFunction, isList, isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { exceptionOf } from '../../vm/declare/raising';
import { parse, printHelp } from './parse';
import { argumentsIn, settingsOf, Type, typeOf } from './settings';
import { Misuse } from './values';

export const args = new ModuleSpec('args', {
  doc: 'Reads the command line: options, commands and positional arguments, with help made from their declarations.',
  needs: [],
  admitsText: true,
});

const TYPE_DOCS: Readonly<Record<keyof typeof Type, string>> = {
  NONE: 'Takes no value. Such an option is true if it is given.',
  INT: 'Takes a number, and drops its fraction.',
  NUMBER: 'Takes a number.',
  BOOL: 'Takes `true`, `yes`, `on` or `1`, or `false`, `no`, `off` or `0`, in either case.',
  STRING: 'Takes any word.',
  LIST: 'Takes the words up to the next option, as a list. Such an option may be repeated.',
  CHOICE: 'Takes one of `choices`. If that is a dictionary, the word is a key, and the result its value.',
  OPTIONAL: 'Takes a word if one follows. Without one, an option is true and a command has the value nil.',
};

for (const [name, doc] of Object.entries(TYPE_DOCS)) {
  args.constant(name, { doc, value: Type[name as keyof typeof Type] });
}

const ArgsException = args.defineClass('ArgsException', {
  doc: 'An exception for a name that is declared twice, or a word that is not among the choices.',
  parent: Exception,
});

const Option = args.defineClass('_Option', { doc: 'A declared option.' });
const Positional = args.defineClass('_Positional', { doc: 'A declared positional argument.' });
const Command = args.defineClass('_Command', { doc: 'A declared command.', fields: { options: () => [] } });

const Parser = args.defineClass('Parser', {
  doc:
    'A command line. Its help shows the fields `description` and `epilog`. While `allow_abbrev` is true, a long ' +
    'option may be cut short; while `allow_atfile` is, `@path` stands for the lines of that file. ' +
    'The lists `options`, `commands` and `indexes` hold what has been declared.',
  fields: {
    options: () => [],
    commands: () => [],
    indexes: () => [],
    description: null,
    epilog: null,
    allow_abbrev: true,
    allow_atfile: true,
    _default_help: true,
  },
});

const declaration = [
  string('name').refusing('string expected in argument 1 (name)'),
  string('help').optional().refusing('help message must be a string'),
  dict('opts').optional().refusing('opts must be a dict'),
] as const;

type Fields = Record<string, Value>;

function insist(holds: boolean, message: string): asserts holds {
  if (!holds) throw new Fault('TypeError', message);
}

function valueFields(opts: Dict, usualType: Type): Fields {
  const choices = opts.get('choices') ?? [];
  insist(isList(choices) || choices instanceof Dict, 'choices must be a list or dictionary');
  return {
    type: typeOf(opts.get('type') ?? usualType),
    choices,
    value: opts.get('value'),
    required: isTruthy(opts.get('required')),
    metavar: opts.get('metavar'),
  };
}

function declare(vm: Vm, list: Value, kind: ClassSpec, fields: Fields): Instance {
  insist(isList(list), 'the fields options, commands and indexes must stay lists');
  const declared = vm.builtins.blankInstance(kind);
  for (const [name, value] of Object.entries(fields)) edit(declared)[fieldKey(name)] = value ?? null;
  appendItem(list, declared);
  return declared;
}

function addOption(vm: Vm, owner: Instance, name: string, help = '', opts = new Dict()): void {
  const short = opts.get('short_name') ?? null;
  insist(short === null || typeof short === 'string', 'short_name must be a string');
  insist(short === null || charCount(short) === 1, 'short_name must be exactly one character');
  for (const known of argumentsIn(owner.$options)) {
    if (known.name === name) throw exceptionOf(vm, ArgsException, `option "--${name}" already declared`);
    if (known.shortName === short) {
      throw exceptionOf(vm, ArgsException, `short option "-${short}" already in use by "--${known.name}"`);
    }
  }
  const deprecated = isTruthy(opts.get('deprecated'));
  const fields = { long_name: name, help, short_name: short, ...valueFields(opts, Type.NONE), deprecated };
  declare(vm, owner.$options, Option, fields);
}

/** The start of an example that has the words on its command line. */
function given(...words: string[]): string {
  return `import os; os.args.extend(['${words.join("', '")}']); var parser = args.Parser('tool'); `;
}

Parser.defineConstructor({
  doc: 'Starts with the option `-h`, `--help`. With `default_help`, `parse` prints the help when it has found nothing.',
  params: [
    string('name').refusing('program name must be a string'),
    bool('default_help').default(true).refusing('default_help must be a bool'),
  ],
  example: ["args.Parser('tool', false).parse()", '{options: {}, command: nil, indexes: []}'],
  run: (self, name, defaultHelp, vm) => {
    edit(self).$name = name;
    edit(self).$_default_help = defaultHelp;
    vm.invoke(self, 'add_option', 'help', 'Show this help message and exit', Dict.of({ short_name: 'h' }));
  },
});

Parser.define('add_option', {
  doc:
    'Declares `--name`. `opts` may have `short_name` (one character), `type` (`NONE` unless given), `value` (the ' +
    'default), `choices` (a list or dictionary), `required`, `metavar` (what help calls the value) and `deprecated`.',
  params: declaration,
  example: [
    `${given('-n', '3')}parser.add_option('count', 'How many', {short_name: 'n', type: args.INT}); parser.parse().options`,
    '{count: 3}',
  ],
  run: (self, name, help, opts, vm) => addOption(vm, self, name, help, opts),
});

Command.define('add_option', {
  doc: 'Declares an option of the command, and gives the command.',
  params: declaration,
  run: (self, name, help, opts, vm) => {
    addOption(vm, self, name, help, opts);
    return self;
  },
});

Parser.define('add_command', {
  doc:
    'Declares a command. `opts` may have `type` (`NONE` unless given), `choices` for the type `CHOICE`, and ' +
    '`action`, which `parse` calls with the options and the value. The result has an `add_option` of its own, ' +
    'whose calls can be chained.',
  params: declaration,
  example: [
    `${given('push', '--force')}parser.add_command('push').add_option('force'); parser.parse()`,
    '{options: {force: true}, command: {name: push, value: nil}, indexes: []}',
  ],
  run: (self, name, help, opts = new Dict(), vm) => {
    if (argumentsIn(self.$commands).some((known) => known.name === name)) {
      throw exceptionOf(vm, ArgsException, `command "${name}" already declared`);
    }
    const action = opts.get('action') ?? null;
    insist(action === null || isFunction(action), 'action must be a function');
    const { type, choices } = valueFields(opts, Type.NONE);
    return declare(vm, self.$commands, Command, { name, help, type, choices, action });
  },
});

Parser.define('add_index', {
  doc:
    'Declares the next positional argument. `opts` may have `type` (`STRING` unless given), `value`, `choices`, ' +
    '`required` and `metavar`.',
  params: declaration,
  example: [
    `${given('in.txt')}parser.add_index('from'); parser.add_index('to'); parser.parse().indexes`,
    '[in.txt, nil]',
  ],
  run: (self, name, help, opts = new Dict(), vm) => {
    declare(vm, self.$indexes, Positional, { name, help, ...valueFields(opts, Type.STRING) });
  },
});

Parser.define('parse', {
  doc:
    'Reads `os.args` into `{options, command, indexes}`, where `command` is nil or `{name, value}`. A value follows ' +
    'its option as the next word or after `=`, short options may be joined, and `--` ends the options. ' +
    '`--help` prints the help and exits with 0; a mistake prints an error and the help, and exits with 1. ' +
    'But an option or positional argument outside its `choices` raises an `ArgsException`.',
  example: [
    `${given('--size=2.5')}parser.add_option('size', nil, {type: args.NUMBER}); parser.parse().options.size`,
    '2.5',
  ],
  run: (self, vm) => {
    try {
      return parse(vm, self);
    } catch (error) {
      throw error instanceof Misuse ? exceptionOf(vm, ArgsException, error.message) : error;
    }
  },
});

Parser.define('help', {
  doc: 'Prints the help, and exits with 0.',
  run: (self, vm) => {
    printHelp(vm, settingsOf(self));
    throw new Halt('exit', 0);
  },
});
