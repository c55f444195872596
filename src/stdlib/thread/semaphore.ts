import { Words } from '../../sharing/words';
import { number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { wordsReader } from '../../sharing/handles';
import { Member } from '../../threads/member';
import { threadModule } from './module';

const PERMITS = 0;
const MOST_PERMITS = 2 ** 31 - 1;

const Semaphore = threadModule.defineClass('Semaphore', {
  doc: 'A number of permits that threads take and give back. Any thread may give one back.',
  fields: { _ptr: null, _max: 1 },
});

const wordsOf = wordsReader(Semaphore);

/** False if the count would leave its bounds. */
function change(self: Instance, amount: 1 | -1): boolean {
  const words = wordsOf(self);
  for (;;) {
    const count = words.load(PERMITS);
    if (count + amount < 0 || count + amount > Number(self.$_max)) return false;
    if (words.replace(PERMITS, count, count + amount)) return true;
  }
}

Semaphore.defineConstructor({
  doc: 'Starts with `initial` permits. There may be up to `max`, which by default is `initial`, or 1 if that is 0.',
  params: [
    number('initial').default(1).refusing('Initial value must be a number', 'Exception'),
    number('max').optional().refusing('Max value must be a number', 'Exception'),
  ],
  example: ['thread.Semaphore(2, 5).count()', '2'],
  run: (self, initial, given) => {
    const max = given ?? Math.max(initial, 1);
    if (!(initial >= 0 && max >= 1 && initial <= max && max <= MOST_PERMITS)) {
      throw new Fault('Exception', 'Invalid semaphore parameters', 'initial must lie between 0 and max');
    }
    edit(self).$_max = whole(max);
    edit(self).$_ptr = Words.startingWith(Semaphore.name, whole(initial));
  },
});

Semaphore.define('acquire', {
  doc: 'Waits for a permit and takes it.',
  example: ['var s = thread.Semaphore(2); s.acquire(); s.count()', '1'],
  run: (self, vm) => {
    const member = Member.of(vm);
    member.meet();
    member.fibers?.giveWayIfOwed();
    if (!change(self, -1)) member.waitUntil(wordsOf(self), PERMITS, () => change(self, -1));
    member.exchange();
  },
});

Semaphore.define('release', {
  doc: 'Gives a permit back. Raises if there would be more than `max`.',
  example: ['var s = thread.Semaphore(0); s.release(); s.count()', '1'],
  run: (self, vm) => {
    const [member, words] = [Member.of(vm), wordsOf(self)];
    member.meet();
    if (!change(self, 1)) throw new Fault('Exception', 'count would exceed max');
    words.wake(PERMITS, 1);
    if (member.fibers?.isAwaited(words)) member.fibers.oweTurn();
  },
});

Semaphore.define('try_acquire', {
  doc: 'Takes a permit if there is one, and tells whether there was.',
  example: ['var s = thread.Semaphore(); [s.try_acquire(), s.try_acquire()]', '[true, false]'],
  run: (self, vm) => {
    const member = Member.of(vm);
    member.meet();
    return member.looked(change(self, -1));
  },
});

Semaphore.define('count', {
  doc: 'How many permits there are now.',
  example: ['thread.Semaphore(3).count()', '3'],
  run: (self, vm) => {
    const count = wordsOf(self).load(PERMITS);
    Member.of(vm).looked(false);
    return count;
  },
});

Semaphore.define('max', {
  doc: 'How many permits there may be.',
  example: ['thread.Semaphore(0).max()', '1'],
  run: (self) => self.$_max,
});
