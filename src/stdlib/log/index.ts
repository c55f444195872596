import { any, instance } from '../../vm/declare/params';
import { Exception } from '../../vm/exceptions';
import { stringify } from '../../vm/operators';
import { Dict } from '../../vm/values/dict';
import { appendItem } from '../../vm/values/list';
import { isTruthy, typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { checkLevel, Level, level, log, nameOfLevel, removeTransport, stateOf, transportsOf } from './module';
import { ConsoleTransport, transportName } from './transports';

export { log };

log.constant('_state', {
  doc: 'The default transport, those that are registered, and the level below which none takes a message.',
  value: (vm) => {
    const transport = vm.construct(ConsoleTransport);
    return Dict.of({ default: transport, transports: [transport], threshold: Level.None });
  },
});

const defaultTransport = (vm: Vm): Value => stateOf(vm).get('default');

function send(vm: Vm, level: Level, records: Value[]): void {
  // A transport may close itself, or add another, while it writes.
  for (const transport of transportsOf(vm).slice()) {
    if (!isTruthy(vm.invoke(transport, 'can_log', level))) continue;
    const formatter = vm.invoke(transport, 'get_formatter');
    const message = isTruthy(formatter)
      ? vm.call(formatter, records, level, transport)
      : vm.invoke(transport, 'format', records, level);
    vm.invoke(transport, 'write', message, level);
  }
}

const LOGGERS = {
  log: Level.None,
  debug: Level.Debug,
  info: Level.Info,
  warn: Level.Warning,
  error: Level.Error,
  critical: Level.Critical,
};

for (const [name, level] of Object.entries(LOGGERS)) {
  log.define(name, {
    doc: `Logs the values at the level \`${Level[level]}\`.${name === 'log' ? ' Calling the module calls this.' : ''}`,
    params: [any('records').rest()],
    run: (records, vm) => send(vm, level, records),
  });
}

log.define('exception', {
  doc: "Logs the message, if there is one, and the exception's class, message and stack trace, at the level `Error`.",
  params: [any('exception'), any('message').optional()],
  run: (error, message, vm) => {
    const summary = (text: Value): string => `Unhandled ${typeName(error)}: ${stringify(vm, text)}`;
    if (!Exception.has(error)) {
      const text = isTruthy(message) ? message : error;
      if (isTruthy(text)) send(vm, Level.Error, [summary(text)]);
      return;
    }
    const preface = isTruthy(message) ? [`${stringify(vm, message)}\n`] : [];
    send(vm, Level.Error, [...preface, summary(error.$message), `\n${stringify(vm, error.$stacktrace)}`]);
  },
});

log.define('get_level_name', {
  doc: 'The name of the level, in capitals.',
  params: [level],
  example: ['log.get_level_name(log.Warning)', 'WARNING'],
  run: nameOfLevel,
});

log.define('set_level', {
  doc: 'Sets the least severe level that any transport takes. Gives the default transport, whose own level it also sets.',
  params: [level],
  example: ['log.set_level(log.Warning).can_log(log.Info)', 'false'],
  run: (level, vm) => {
    stateOf(vm).set('threshold', checkLevel(level));
    return vm.invoke(defaultTransport(vm), 'set_level', level);
  },
});

log.define('set_name', {
  doc: 'Names the default transport, and gives it.',
  params: [transportName],
  example: ["log.set_name('shop').get_name()", 'shop'],
  run: (name, vm) => vm.invoke(defaultTransport(vm), 'set_name', name),
});

log.define('default_transport', {
  doc: 'The `ConsoleTransport` that is registered at first.',
  example: ['typeof(log.default_transport())', 'ConsoleTransport'],
  run: defaultTransport,
});

log.define('add_transport', {
  doc: 'Registers the transport, unless it is registered already.',
  params: [instance('transport').refusing('invalid Transport', 'ValueError')],
  run: (transport, vm) => {
    const transports = transportsOf(vm);
    if (!transports.includes(transport)) appendItem(transports, transport);
  },
});

log.define('remove_transport', {
  doc: 'Stops sending messages to the transport.',
  params: [any('transport')],
  run: removeTransport,
});
