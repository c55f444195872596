import { Words } from '../../sharing/words';
import { func } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { signatureOf } from '../../vm/values/function';
import { appendItem } from '../../vm/values/list';
import { isFunction, isList } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { notConstructed, wordsReader } from '../../sharing/handles';
import { CPU_COUNT } from '../../system/process/processors';
import { Children, Word } from './children';
import { processModule } from './module';
import { PagedValue } from './paged-value';

processModule.constant('cpu_count', { doc: 'How many processors the program may use.', value: () => CPU_COUNT });

const Process = processModule.defineClass('Process', {
  doc: 'A function to run in a child process, which may outlive the script.',
  fields: { _fn: null, _paged: null, _ptr: null, _on_complete_listeners: () => [] },
});

const recordOf = wordsReader(Process);

const construction = [
  func('fn').refusing('function expected in argument 1 (fn)'),
  PagedValue.param('paged').optional().refusing('instance of PagedValue expected in argument 2 (paged)'),
] as const;

function start(self: Instance, vm: Vm): boolean {
  if (!isFunction(self.$_fn)) throw notConstructed(Process);
  const { arity, variadic } = signatureOf(self.$_fn);
  const most = self.$_paged === null ? 1 : 2;
  if (arity < 1 || arity - Number(variadic) > most) {
    throw new Fault('ArgumentError', `process function must take ${most === 1 ? '1 argument' : '1 or 2 arguments'}`);
  }
  return vm.service(Children).start(self, recordOf(self));
}

/** What the child does with its copy of the Process. */
export function runAsChild(self: Instance, vm: Vm): void {
  recordOf(self).store(Word.Id, process.pid);
  vm.call(self.$_fn, ...(self.$_paged === null ? [self] : [self, self.$_paged]));
  const listeners = self.$_on_complete_listeners;
  for (const listener of isList(listeners) ? listeners : []) vm.call(listener);
}

Process.defineConstructor({
  doc: 'The function gets the process and, if it takes a second argument, the `PagedValue`.',
  params: construction,
  example: ['process.Process(@(p) {}).is_alive()', 'false'],
  run: (self, fn, paged) => {
    edit(self).$_fn = fn;
    edit(self).$_paged = paged ?? null;
    edit(self).$_ptr = new Words(Process.name);
  },
});

Process.define('start', {
  doc: 'Starts the child with a copy of what the program holds now. False if it had been started before.',
  example: ['var p = process(@(p) {}); [p.start(), p.start(), p.await()]', '[true, false, 0]'],
  run: start,
});

Process.define('await', {
  doc: 'Starts the child if need be, waits for it, and gives its exit status: 128 plus the number of a signal that ended it.',
  example: ['import os; process(@(p) { os.exit(3) }).await()', '3'],
  run: (self, vm) => {
    if (recordOf(self).load(Word.Id) === 0) vm.invoke(self, 'start');
    return vm.service(Children).wait(recordOf(self));
  },
});

Process.define('id', {
  doc: "The system's id of the child, or -1 before it starts.",
  example: ['process(@(p) {}).id()', '-1'],
  run: (self) => recordOf(self).load(Word.Id) || -1,
});

Process.define('is_alive', {
  doc: 'Whether the child has started and not yet ended.',
  example: ['process(@(p) {}).is_alive()', 'false'],
  run: (self, vm) => recordOf(self).load(Word.Id) === process.pid || vm.service(Children).isRunning(recordOf(self)),
});

Process.define('kill', {
  doc: 'Kills the child and waits until it is gone. False, with no signal sent, unless it is a running child of this process.',
  example: ['var p = process(@(p) { while true {} }); p.start(); [p.kill(), p.kill()]', '[true, false]'],
  run: (self, vm) => vm.service(Children).kill(recordOf(self)),
});

Process.define('on_complete', {
  doc: 'Adds a function that the child calls once its own has returned.',
  params: [func('fn').refusing('function expected at argument 1')],
  example: ['import os; var p = process(@(p) {}); p.on_complete(@{ os.exit(5) }); p.await()', '5'],
  run: (self, listener) => {
    if (isList(self.$_on_complete_listeners)) appendItem(self.$_on_complete_listeners, listener);
  },
});

processModule.define('process', {
  doc: 'Makes a `Process`. Calling the module calls this.',
  params: construction,
  example: ['var page = process.PagedValue(); process(@(p, s) { s.set(42) }, page).await(); page.get()', '42'],
  run: (fn, paged, vm) => vm.construct(Process, fn, paged),
});
