// The class Thread, and the functions that make and await threads.

import { thisOs } from '../../native/os';
import { Words } from '../../sharing/words';
import { any, func, list, number, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { signatureOf } from '../../vm/values/function';
import { charCount } from '../../vm/values/text';
import { isFunction, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { notConstructed, wordsReader } from '../../sharing/handles';
import { sleep } from '../../system/waiting';
import { Field, MAIN_IDENTITY, State } from '../../threads/family';
import { awaitThread, cancelThread, isAlive, startThread } from '../../threads/lifecycle';
import { Member } from '../../threads/member';
import { threadModule } from './module';
import { getName, setName } from '../../threads/name';
import { CPU_COUNT } from '../../system/process/processors';

const STACK_SIZES = { least: 16_384, usual: 65_536, most: 2 ** 30 };
const MAX_NAME_LENGTH = 15;

threadModule.constant('cpu_count', { doc: 'How many processors the program may use.', value: () => CPU_COUNT });

const Thread = threadModule.defineClass('Thread', {
  doc: 'A function that runs beside the rest of the program. An error in it is reported, and ends only that thread.',
  fields: { _delegate: null, _ptr: null, _size: STACK_SIZES.usual },
});

const recordOf = wordsReader(Thread);
const delegate = func('delegate').refusing('function(1..) expected, $type given');
const argumentList = list('args').refusing('list expected, $type given');
const amount = (name: string): ReturnType<typeof number> => number(name).refusing('number expected, $type given');
const construction = [delegate, amount('stack_size').optional()] as const;

function started(self: Instance): Words {
  const record = recordOf(self);
  if (record.holds(Field.State, State.New)) throw new Fault('Assertion', 'thread not started');
  return record;
}

function insideThread(vm: Vm): void {
  if (Member.of(vm).identity === MAIN_IDENTITY) throw new Fault('Assertion', 'cannot call from main thread');
}

function checkStackSize(size: number): number {
  if (size >= STACK_SIZES.least && size <= STACK_SIZES.most) return size;
  throw new Fault('ValueError', `the stack size must be between ${STACK_SIZES.least} and ${STACK_SIZES.most} bytes`);
}

Thread.defineConstructor({
  doc: 'The function gets the thread, and then as many of the arguments of `start` as it takes.',
  params: construction,
  example: ['thread.Thread(@{}).is_alive()', 'false'],
  run: (self, run, stackSize, vm) => {
    edit(self).$_delegate = run;
    edit(self).$_ptr = new Words(Thread.name);
    if (stackSize !== undefined) vm.invoke(self, 'set_stack_size', stackSize);
  },
});

Thread.define('start', {
  doc: 'Starts the thread, which can be done once.',
  params: [any('args').rest()],
  example: ['var sum; var t = thread(@(_, a, b) { sum = a + b }); t.start(1, 2); t.await(); sum', '3'],
  run: (self, args, vm) => {
    vm.invoke(self, 'start_from_list', args);
  },
});

Thread.define('start_from_list', {
  doc: 'As `start`, with the arguments in a list.',
  params: [argumentList],
  example: ['var got; var t = thread(@(_, a) { got = a }); t.start_from_list([7]); t.await(); got', '7'],
  run: (self, args, vm) => {
    const { $_delegate: run, $_size: size } = self;
    if (!isFunction(run) || typeof size !== 'number') throw notConstructed(Thread);
    const { arity, variadic } = signatureOf(run);
    const offered: Value[] = [self, ...args];
    startThread(vm, recordOf(self), run, variadic ? offered : offered.slice(0, arity), checkStackSize(size));
  },
});

Thread.define('await', {
  doc: 'Waits for the thread to end. Any thread may, any number of times. For a detached thread it returns at once.',
  example: ['var done = false; thread.start(@{ done = true }).await(); done', 'true'],
  run: (self, vm) => awaitThread(vm, started(self)),
});

Thread.define('cancel', {
  doc: 'Stops the thread, which no `catch` in it sees, and frees the mutexes that it holds. False if it had ended.',
  example: ['var t = thread.start(@{ while true {} }); [t.cancel(), t.cancel()]', '[true, false]'],
  run: (self, vm) => cancelThread(vm, started(self)),
});

Thread.define('detach', {
  doc: 'Makes `await` return at once. The thread still ends with the program.',
  example: ['thread.start(@{}).detach()', 'true'],
  run: (self) => {
    started(self).store(Field.Detached, 1);
    return true;
  },
});

Thread.define('is_alive', {
  doc: 'Whether it has started and not yet ended.',
  example: ['var t = thread.start(@{}); t.await(); t.is_alive()', 'false'],
  run: (self, vm) => isAlive(vm, recordOf(self)),
});

Thread.define('sleep', {
  doc: 'Makes the calling thread, which must not be the main one, wait for that many seconds.',
  params: [amount('duration')],
  example: ['var woke; thread.start(@(t) { t.sleep(0.01); woke = true }).await(); woke', 'true'],
  run: (_self, seconds, vm) => {
    insideThread(vm);
    sleep(vm, seconds);
  },
});

Thread.define('yield', {
  doc: 'Lets another thread have the processor. Not for the main thread.',
  example: ['var result; thread.start(@(t) { result = t.yield() }).await(); result', 'true'],
  run: (_self, vm) => {
    insideThread(vm);
    const member = Member.of(vm);
    member.looked(false);
    vm.host.poll?.();
    if (member.fibers === undefined) thisOs().threads.yield();
    return true;
  },
});

Thread.define('set_name', {
  doc: 'Gives the calling thread, which must not be the main one, the name that tools such as `top` show. False if it takes more than 15 bytes.',
  params: [string('name').refusing('string expected, $type given')],
  example: ["var name; thread.start(@(t) { t.set_name('sorter'); name = t.get_name() }).await(); name", 'sorter'],
  run: (_self, name, vm) => {
    if (name === '' || charCount(name) > MAX_NAME_LENGTH) {
      throw new Fault('ValueError', `string length must be between 1 and ${MAX_NAME_LENGTH}`);
    }
    insideThread(vm);
    vm.needThread();
    return setName(name);
  },
});

Thread.define('get_name', {
  doc: 'The name of the calling thread, which must not be the main one.',
  example: ['var name; thread.start(@(t) { name = t.get_name() }).await(); name', 'blade'],
  run: (_self, vm) => {
    insideThread(vm);
    vm.needThread();
    return getName();
  },
});

Thread.define('get_id', {
  doc: "The system's id of the calling thread. A later thread may get the id of one that has ended.",
  example: ['thread(@{}).get_id() > 0', 'true'],
  run: (_self, vm) => {
    vm.needThread();
    return thisOs().threads.id();
  },
});

Thread.define('set_stack_size', {
  doc: 'Sets the least number of bytes that its native stack will have. It has 8 MB in any case.',
  params: [amount('size')],
  example: ['var t = thread(@{}); t.set_stack_size(20000); t.get_stack_size()', '20000'],
  run: (self, size) => {
    edit(self).$_size = checkStackSize(size);
  },
});

Thread.define('get_stack_size', {
  doc: 'The size that was asked for.',
  example: ['thread(@{}).get_stack_size()', '65536'],
  run: (self) => self.$_size,
});

threadModule.define('thread', {
  doc: 'Makes a `Thread`. Calling the module calls this.',
  params: construction,
  gives: 'thread.Thread',
  example: ['typeof(thread(@{}))', 'Thread'],
  run: (run, stackSize, vm) => vm.construct(Thread, run, stackSize),
});

threadModule.define('start', {
  doc: 'Makes a `Thread`, starts it, and gives it.',
  params: [delegate, argumentList.optional()],
  gives: 'thread.Thread',
  example: ['var seen = []; thread.start(@(_, n) { seen.append(n) }, [5]).await(); seen', '[5]'],
  run: (run, args, vm) => {
    const thread = vm.construct(Thread, run);
    vm.invoke(thread, 'start_from_list', args ?? []);
    return thread;
  },
});

function awaitEach(threads: readonly Value[], vm: Vm): void {
  for (const thread of threads) {
    if (!Thread.has(thread)) throw new Fault('ValueError', 'list of threads expected');
    vm.invoke(thread, 'await');
  }
}

threadModule.define('await_list', {
  doc: 'Awaits each thread of the list.',
  params: [list('threads').refusing('list of threads expected', 'ArgumentError')],
  example: ['var n = 0; thread.await_list([thread.start(@{ n = 1 })]); n', '1'],
  run: awaitEach,
});

threadModule.define('await_all', {
  doc: 'Awaits each of its arguments.',
  params: [any('threads').rest()],
  example: ['var a, b; thread.await_all(thread.start(@{ a = 1 }), thread.start(@{ b = 2 })); a + b', '3'],
  run: awaitEach,
});
