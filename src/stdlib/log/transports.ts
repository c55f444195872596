import { basename, dirname } from 'node:path';
import { any, bool, func, list, string, type Param } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { stringify, toText } from '../../vm/operators';
import { edit, fieldKey } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { admit } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import { callGlobal } from '../core/call-global';
import { trimEnd, trimStart } from '../core/string';
import { formatMoment, localNow } from '../date';
import { checkLevel, Level, level, log, nameOfLevel, removeTransport, stateOf } from './module';

export const Transport = log.defineClass('Transport', {
  doc:
    'The base of all transports. A subclass supplies `write`, and may replace `format`, `flush` and `close`. ' +
    'It can read the fields `_level`, `_log_name`, `_show_name`, `_show_time` and `_show_level`. ' +
    'The methods that change a setting give the transport, so calls can be chained.',
  fields: {
    _level: Level.None,
    _log_name: (vm) => admit(basename(dirname(vm.host.root))),
    _show_name: true,
    _show_time: true,
    _show_level: true,
    __enabled: true,
    __time_format: 'c',
    __max_level: Level.Critical,
    __formatter: null,
  },
});

const text = (name: string): Param<string> => string(name).refusing('string expected, $type given');
export const transportName = text('name');

type Setting = readonly [name: string, field: string, param: Param, meaning: string, sample: string, result: string];

const SETTINGS: readonly Setting[] = [
  ['level', '_level', level, 'the least severe level that it takes; `None` at first', 'log.Info', '2'],
  ['max_level', '__max_level', level, 'the most severe level that it takes; `Critical` at first', 'log.Error', '4'],
  ['name', '_log_name', transportName, "its name; that of the main script's folder at first", "'db'", 'db'],
  ['time_format', '__time_format', text('format'), 'the `date` format of its times; `c` at first', "'H:i'", 'H:i'],
  [
    'formatter',
    '__formatter',
    func('formatter').refusing('function expected, $type given'),
    'the `formatter(records, level, transport)` that is used in place of `format`; nil at first',
    '@(records) => records[0]',
    '<function @(1)>',
  ],
];

for (const [name, field, param, meaning, sample, result] of SETTINGS) {
  Transport.define(`set_${name}`, {
    doc: `Sets ${meaning}.`,
    params: [param],
    example: [`log.Transport().set_${name}(${sample}).get_${name}()`, result],
    run: (self, value) => {
      edit(self)[fieldKey(field)] = typeof value === 'number' ? checkLevel(value) : value;
      return self;
    },
  });
  Transport.define(`get_${name}`, { doc: `What \`set_${name}\` sets.`, run: (self) => self[fieldKey(field)] });
}

for (const part of ['name', 'time', 'level']) {
  Transport.define(`show_${part}`, {
    doc: `Sets whether \`format\` includes the ${part}.`,
    params: [bool('show').default(true).refusing('boolean expected, $type given')],
    run: (self, show) => {
      edit(self)[fieldKey(`_show_${part}`)] = show;
      return self;
    },
  });
}

for (const [name, isEnabled] of [
  ['enable', true],
  ['disable', false],
] as const) {
  Transport.define(name, {
    doc: isEnabled ? 'Makes it take messages again.' : 'Makes it take no messages, though it stays registered.',
    example: [`log.Transport().${name}().can_log(log.Info)`, String(isEnabled)],
    run: (self) => {
      edit(self).$__enabled = isEnabled;
      return self;
    },
  });
}

Transport.define('can_log', {
  doc: 'Whether it is enabled, and the level is within its own bounds and not below that of `log.set_level`.',
  params: [level],
  example: ['log.Transport().set_level(log.Error).can_log(log.Info)', 'false'],
  run: (self, level, vm) =>
    isTruthy(self.$__enabled) &&
    level >= Math.max(Number(self.$_level), Number(stateOf(vm).get('threshold'))) &&
    level <= Number(self.$__max_level),
});

Transport.define('format', {
  doc: "Makes the message for `write` from a logging function's arguments: the time, the level, the name, and then those.",
  params: [list('records'), level],
  example: ["log.Transport().set_name('db').show_time(false).format(['slow', 3], log.Warning)", 'WARNING [db]: slow 3'],
  run: (self, records, level, vm) => {
    const heading = [
      isTruthy(self.$_show_time) && formatMoment(localNow(), display(self.$__time_format)),
      isTruthy(self.$_show_level) && nameOfLevel(level),
      isTruthy(self.$_show_name) && `[${stringify(vm, self.$_log_name)}]`,
    ].filter((part) => part !== false);
    return trimEnd(trimStart([`${heading.join(' ')}:`, ...records.map((record) => toText(vm, record))].join(' ')));
  },
});

const delivery = [any('message'), level.default(Level.None)] as const;

Transport.define('write', {
  doc: 'Delivers what `format` made. Here it raises a `NotImplementedError`.',
  params: delivery,
  run: (self) => {
    throw new Fault('NotImplementedError', `${self.class.name} does not implement write(message, level)`);
  },
});

Transport.define('flush', { doc: 'Writes out what is buffered. Here it does nothing.', run: () => undefined });

Transport.define('close', {
  doc: 'Removes it from the registered transports.',
  run: removeTransport,
});

export const ConsoleTransport = log.defineClass('ConsoleTransport', {
  doc: 'A transport to the console.',
  parent: Transport,
});

ConsoleTransport.define('write', {
  doc: 'Writes a line to standard output or, from the level `Error` up, to standard error.',
  params: delivery,
  run: (_self, message, level: Level, vm) => {
    vm.host[level >= Level.Error ? 'stderr' : 'stdout'].write(`${toText(vm, message)}\n`);
  },
});

ConsoleTransport.define('flush', { doc: 'Flushes standard output.', run: (_self, vm) => vm.host.stdout.flush() });

const FileTransport = log.defineClass('FileTransport', { doc: 'A transport to a file.', parent: Transport });

FileTransport.defineConstructor({
  doc: 'Opens the file for appending, as the field `file`.',
  params: [string('path')],
  needs: 'files',
  run: (self, path, vm) => {
    edit(self).$file = callGlobal(vm, 'file', path, 'a');
  },
});

FileTransport.define('write', {
  doc: 'Appends a line.',
  params: delivery,
  example: ["log.FileTransport('app.log').write('started'); file('app.log').read().trim()", 'started'],
  run: (self, message, _level, vm) => {
    vm.invoke(self.$file, 'write', `${stringify(vm, message)}\n`);
  },
});

FileTransport.define('flush', {
  doc: 'Flushes the file.',
  run: (self, vm) => {
    if (isTruthy(vm.invoke(self.$file, 'is_open'))) vm.invoke(self.$file, 'flush');
  },
});

FileTransport.define('close', {
  doc: 'Closes the file, and removes it from the registered transports.',
  run: (self, vm) => {
    removeTransport(self, vm);
    vm.invoke(self.$file, 'close');
  },
});
