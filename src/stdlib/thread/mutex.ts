import { Fault } from '../../vm/errors';
import { Words, wordsReader } from '../../sharing/handles';
import { Member } from './member';
import { threadModule } from './module';

/** The first word is spare, so that a child process's copy starts unlocked. */
const OWNER = 1;
const WORD_COUNT = 2;
// C Blade reports the errno of its pthread call.
const [EPERM, EDEADLK] = [1, 35];

const Mutex = threadModule.defineClass('Mutex', {
  doc: 'A lock that one thread holds at a time. If that thread ends without unlocking it, it is free again.',
  fields: { _ptr: null },
});

const wordsOf = wordsReader(Mutex, WORD_COUNT);

/** 0 if it is free. */
function ownerOf(member: Member, mutex: Words, thoroughly: boolean): number {
  const owner = mutex.load(OWNER);
  if (owner > 0 && member.hasEnded(member.family.record(owner), thoroughly)) mutex.replace(OWNER, owner, 0);
  return mutex.load(OWNER);
}

function tryLock(member: Member, mutex: Words, thoroughly = false): boolean {
  return ownerOf(member, mutex, thoroughly) === 0 && mutex.replace(OWNER, 0, member.identity);
}

Mutex.defineConstructor({
  doc: 'Makes it unlocked.',
  example: ['thread.Mutex().is_locked()', 'false'],
  run: (self, vm) => {
    self.$_ptr = Words.allocate(vm, WORD_COUNT);
  },
});

Mutex.define('lock', {
  doc: 'Waits until it is free and takes it. Raises if the calling thread holds it already.',
  example: ['var m = thread.Mutex(); m.lock(); m.is_locked()', 'true'],
  run: (self, vm) => {
    const [member, mutex] = [vm.service(Member), wordsOf(self)];
    if (mutex.load(OWNER) === member.identity) {
      throw new Fault('Exception', `MutexStatus: ${EDEADLK}`, 'this thread already holds the mutex');
    }
    if (!tryLock(member, mutex)) {
      vm.synchronize();
      member.waitUntil(mutex, OWNER, (hasWaited) => tryLock(member, mutex, hasWaited));
    }
    vm.synchronize();
  },
});

Mutex.define('unlock', {
  doc: 'Frees it. Raises unless the calling thread holds it.',
  example: ['var m = thread.Mutex(); m.lock(); m.unlock(); m.is_locked()', 'false'],
  run: (self, vm) => {
    const mutex = wordsOf(self);
    if (mutex.load(OWNER) !== vm.service(Member).identity) {
      throw new Fault('Exception', `MutexStatus: ${EPERM}`, 'this thread does not hold the mutex');
    }
    try {
      vm.synchronize();
    } finally {
      mutex.store(OWNER, 0);
      mutex.wake(OWNER, 1);
    }
  },
});

Mutex.define('try_lock', {
  doc: 'Takes it if it is free, and tells whether it was.',
  example: ['var m = thread.Mutex(); [m.try_lock(), m.try_lock()]', '[true, false]'],
  run: (self, vm) => {
    const isTaken = tryLock(vm.service(Member), wordsOf(self), true);
    vm.synchronize();
    return isTaken;
  },
});

Mutex.define('is_locked', {
  doc: 'Whether some thread holds it.',
  example: ['thread.Mutex().is_locked()', 'false'],
  run: (self, vm) => {
    const isLocked = ownerOf(vm.service(Member), wordsOf(self), true) !== 0;
    vm.synchronize();
    return isLocked;
  },
});
