import { any, bool } from '../../vm/declare/params';
import { edit, type Instance } from '../../vm/values/class';
import { NativePointer } from '../../vm/values/pointer';
import { processModule } from './module';
import { pack, unpack } from './packing';
import { Page } from './page';

export const PagedValue = processModule.defineClass('PagedValue', {
  doc:
    'One value in memory that processes share: a boolean, a number, a string, bytes, or a list or dictionary of those. ' +
    'If the system cannot map it, it is in an invalid state: locked, and empty.',
  fields: { _ptr: null },
});

const PAGE = 'var page = process.PagedValue(); ';

/** `undefined` in the invalid state. */
function pageOf({ $_ptr: page }: Instance): Page | undefined {
  return page instanceof Page ? page : undefined;
}

const flag = (name: string, position: number): ReturnType<typeof bool> =>
  bool(name).default(false).refusing(`boolean value expected in argument ${position} (${name})`);

PagedValue.defineConstructor({
  doc: 'The bytes of an `executable` one can be run as machine code. Each process has its own copy of a `private` one.',
  params: [flag('executable', 1), flag('private', 2)],
  example: [`${PAGE}page.get()`, 'nil'],
  run: (self, executable, isPrivate, vm) => {
    edit(self).$_ptr = Page.create(vm, executable, isPrivate) ?? null;
  },
});

for (const [name, unlocking] of [
  ['set', false],
  ['locked_set', true],
] as const) {
  PagedValue.define(name, {
    doc: unlocking
      ? 'As `set`, but writes even while it is locked, and leaves it unlocked.'
      : 'Stores the value and gives its size in bytes, or false while it is locked.',
    params: [any('value')],
    example: [`${PAGE}page.${name}([1, 'ab'])`, '10'],
    run: (self, value, vm) => {
      const packed = pack(value ?? null);
      vm.flush();
      return pageOf(self)?.write(packed, { unlocking }) === true && packed.data.length;
    },
  });
}

PagedValue.define('get', {
  doc: 'A copy of the value, never half written. Nil if none has been set.',
  example: [`${PAGE}page.set({a: 1}); page.get()`, '{a: 1}'],
  run: (self) => {
    const page = pageOf(self);
    return page ? unpack(page.read()) : null;
  },
});

for (const [name, isLocked] of [
  ['lock', true],
  ['unlock', false],
] as const) {
  PagedValue.define(name, {
    doc: isLocked
      ? 'Makes `set` refuse, in every process. It is a flag: nothing waits for it.'
      : 'Lets `set` write again.',
    example: [`${PAGE}page.${name}(); page.set(1)`, isLocked ? 'false' : '8'],
    run: (self, vm) => {
      const page = pageOf(self);
      vm.flush();
      if (page) page.isLocked = isLocked;
    },
  });
}

PagedValue.define('is_locked', {
  doc: 'Whether `set` would refuse.',
  example: [`${PAGE}page.is_locked()`, 'false'],
  run: (self) => pageOf(self)?.isLocked ?? true,
});

PagedValue.define('raw_pointer', {
  doc: "A pointer to the value's bytes, good until the next `set`: a number takes 8, a boolean 4, and a string its UTF-8.",
  example: [`${PAGE}typeof(page.raw_pointer())`, 'pointer'],
  run: (self) => {
    const address = pageOf(self)?.address;
    return address === undefined ? null : new NativePointer(address);
  },
});
