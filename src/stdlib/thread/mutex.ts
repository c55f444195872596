// Whoever finds a mutex free takes it, which keeps a busy one fast: a thread runs many short sections while the others
// sleep. So that none of those starves, the one that has waited longest becomes the heir, and gets the next turn.

import { wordsReader } from '../../sharing/handles';
import { Words } from '../../sharing/words';
import { POLL_SLICE_MS } from '../../system/waiting';
import { Fault } from '../../vm/errors';
import { edit } from '../../vm/values/class';
import { now } from '../../threads/family';
import { Member } from '../../threads/member';
import { threadModule } from './module';

// The first word is spare, so that a child process's copy starts unlocked.
const OWNER = 1;
const HEIR = 2;
const HEIR_SINCE = 3;
/** These two are 1 while someone may be asleep on them. */
const BELL = 4;
const HEIR_BELL = 5;

const NOBODY = 0;
const PATIENCE_MICROSECONDS = 4000;
// C Blade reports the errno of its pthread call.
const [EPERM, EDEADLK] = [1, 35];

const Mutex = threadModule.defineClass('Mutex', {
  doc: 'A lock that one thread holds at a time. If that thread ends without unlocking it, it is free again.',
  fields: { _ptr: null },
});

const wordsOf = wordsReader(Mutex);

/** The owner or the heir, unless it has ended. */
function living(member: Member, mutex: Words, word: number, thoroughly: boolean): number {
  const thread = mutex.load(word);
  if (thread === NOBODY || member.isRunning(thread, thoroughly)) return thread;
  mutex.replace(word, thread, NOBODY);
  return mutex.load(word);
}

function tryLock(member: Member, mutex: Words, thoroughly: boolean): boolean {
  return living(member, mutex, OWNER, thoroughly) === NOBODY && mutex.replace(OWNER, NOBODY, member.identity);
}

function takeIfUncontested({ identity }: Member, mutex: Words): boolean {
  return mutex.peek(HEIR) === NOBODY && mutex.replace(OWNER, NOBODY, identity);
}

/** Fibers need no heir: one that unlocks while another waits ends its turn at its next lock. False if they are no more. */
function lockAmongFibers(member: Member, mutex: Words): boolean {
  member.meet();
  member.fibers?.giveWayIfOwed();
  for (; member.fibers !== undefined; member.wait(mutex, OWNER, mutex.peek(OWNER))) {
    if (tryLock(member, mutex, false)) return true;
    mutex.store(BELL, 1);
  }
  return false;
}

function awaitTurn(member: Member, mutex: Words): void {
  const owner = mutex.load(OWNER);
  if ((owner === NOBODY || mutex.changesSoon(OWNER, owner)) && takeIfUncontested(member, mutex)) return;
  const [me, since] = [member.identity, now()];
  try {
    for (let hasWaited = false; ;) {
      member.whileWaiting();
      let heir = living(member, mutex, HEIR, hasWaited);
      const isSenior = heir === NOBODY || ((mutex.load(HEIR_SINCE) - since) | 0) > 0;
      if (heir !== me && isSenior && ((now() - since) | 0) > PATIENCE_MICROSECONDS) {
        mutex.store(HEIR_SINCE, since);
        mutex.store(HEIR, (heir = me));
      }
      const bell = heir === me ? HEIR_BELL : BELL;
      mutex.store(bell, 1);
      if ((heir === me || mutex.holds(HEIR, NOBODY)) && tryLock(member, mutex, hasWaited)) return;
      hasWaited = !mutex.sleep(bell, 1, POLL_SLICE_MS);
    }
  } finally {
    mutex.replace(HEIR, me, NOBODY);
    // The wake-up that this thread used may have been the only one for several sleepers.
    mutex.store(BELL, 1);
  }
}

function release(member: Member, mutex: Words): void {
  mutex.store(OWNER, NOBODY);
  const bell = mutex.peek(HEIR) === NOBODY ? BELL : HEIR_BELL;
  if (mutex.peek(bell) === 0) return;
  if (member.fibers?.isAwaited(mutex)) return member.fibers.oweTurn();
  mutex.store(bell, 0);
  mutex.wake(bell, bell === BELL ? 1 : Infinity);
}

Mutex.defineConstructor({
  doc: 'Makes it unlocked.',
  example: ['thread.Mutex().is_locked()', 'false'],
  run: (self) => {
    edit(self).$_ptr = new Words(Mutex.name);
  },
});

Mutex.define('lock', {
  doc: 'Waits until it is free and takes it. Raises if the calling thread holds it already.',
  example: ['var m = thread.Mutex(); m.lock(); m.is_locked()', 'true'],
  run: (self, vm) => {
    const member = Member.of(vm);
    const mutex = wordsOf(self);
    if (mutex.peek(OWNER) === member.identity) {
      throw new Fault('Exception', `MutexStatus: ${EDEADLK}`, 'this thread already holds the mutex');
    }
    if (member.fibers !== undefined && lockAmongFibers(member, mutex)) return;
    vm.flush();
    if (member.heap.hasChanges) member.exchange();
    if (!takeIfUncontested(member, mutex)) awaitTurn(member, mutex);
    member.exchange();
  },
});

Mutex.define('unlock', {
  doc: 'Frees it. Raises unless the calling thread holds it.',
  example: ['var m = thread.Mutex(); m.lock(); m.unlock(); m.is_locked()', 'false'],
  run: (self, vm) => {
    const member = Member.of(vm);
    const mutex = wordsOf(self);
    if (mutex.peek(OWNER) !== member.identity) {
      throw new Fault('Exception', `MutexStatus: ${EPERM}`, 'this thread does not hold the mutex');
    }
    try {
      member.meet();
    } finally {
      release(member, mutex);
    }
  },
});

Mutex.define('try_lock', {
  doc: 'Takes it if it is free, and tells whether it was.',
  example: ['var m = thread.Mutex(); [m.try_lock(), m.try_lock()]', '[true, false]'],
  run: (self, vm) => {
    const member = Member.of(vm);
    member.meet();
    return member.looked(tryLock(member, wordsOf(self), true));
  },
});

Mutex.define('is_locked', {
  doc: 'Whether some thread holds it.',
  example: ['thread.Mutex().is_locked()', 'false'],
  run: (self, vm) => {
    const isLocked = living(Member.of(vm), wordsOf(self), OWNER, true) !== NOBODY;
    Member.of(vm).looked(false);
    return isLocked;
  },
});
