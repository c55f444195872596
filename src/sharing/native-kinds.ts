// How the library's own objects cross: words, objects with a passport, and stand-ins for those that cannot.

import { any } from '../vm/declare/params';
import { FunctionSpec } from '../vm/declare/specs';
import { display } from '../vm/values/display';
import { NativeFunction } from '../vm/values/function';
import { NativeObject, Passport, StandIn, type Scalar, type State } from '../vm/values/native-object';
import type { Value } from '../vm/values/value';
import '../vm/values/pointer';
import { soleEntry } from './data-kinds';
import { kind, type Kind, type Site } from './kind';
import { Words } from './words';

/** What a node's words belong to is its kind, since its log is a queue and can have no header. */
const WORD_OWNERS = ['Channel', 'Thread', 'Mutex', 'Semaphore', 'Process', 'file'];

/** So that a collection comes before a few hundred forgotten files have piled up. */
const DESCRIPTOR_WEIGHT = 1 << 14;

export const WORDS_KINDS: ReadonlyMap<string, Kind> = new Map(
  WORD_OWNERS.map((owner) => [
    owner,
    kind<Words>({
      has: (object, { isSnapshot }): object is Words =>
        object instanceof Words && object.owner === owner && !isSnapshot,
      create: () => new Words(owner),
      weight: owner === 'file' ? DESCRIPTOR_WEIGHT : undefined,
      attach(words, node, isNew, { store }) {
        if (isNew) store.addWords(node, words.own);
        words.node = node;
        words.first = store.wordsOf(node);
        words.arena = store.arena;
      },
      queue: {
        of: ({ backlog = [] }) => backlog,
        conclude(words, isShared) {
          if (isShared) words.backlog = undefined;
          else words.arena = undefined;
        },
      },
    }),
  ]),
);

const COPIED_WORDS_KIND = kind<Words, [string, number]>({
  has: (object): object is Words => object instanceof Words,
  header: (words) => [words.owner, words.load(0)],
  create: ([owner, first]) => Words.startingWith(owner, first),
});

type Traveller = NativeObject & { readonly passport: Passport };

function canTravel(object: object, { isSnapshot }: Site): object is Traveller {
  const travel = object instanceof NativeObject ? object.passport?.travel : undefined;
  return travel !== undefined && (!isSnapshot || travel.leavesProcess !== undefined);
}

const FIXED_TRAVELLER: Kind<Traveller, [string, string, ...State]> = {
  has: canTravel,
  header(object, { isSnapshot }) {
    const { module, name, travel } = object.passport;
    const { leavesProcess } = travel;
    const state = isSnapshot && typeof leavesProcess === 'function' ? leavesProcess(object) : travel.save(object);
    return [module, name, ...state];
  },
  create([module, name, ...state], { vm, isSnapshot }) {
    if (module !== '') vm.library.module(module);
    const { travel } = Passport.find(module, name) as Passport;
    return (isSnapshot && travel.arrive ? travel.arrive(state, vm) : travel.revive(state, vm)) as Traveller;
  },
};

const CHANGING_TRAVELLER: typeof FIXED_TRAVELLER = {
  ...FIXED_TRAVELLER,
  has: (object, site): object is Traveller => canTravel(object, site) && object.passport.travel.load !== undefined,
  // As one item, a state is replaced whole, and never mixed with another thread's.
  entries: soleEntry(
    (object) => JSON.stringify(object.passport.travel.save(object)),
    (object, state) => object.passport.travel.load?.(object, JSON.parse(state as string) as Scalar[]),
  ),
};

/** A function of the embedding program. Handing one over is refused, but one may yet be stored where a thread looks. */
export const HOST_FUNCTION_KIND = kind<NativeFunction, [string]>({
  has: (object): object is NativeFunction => object instanceof NativeFunction,
  header: (callee) => [display(callee)],
  create([description], { isSnapshot }) {
    const refuse = (): never => new StandIn(description, isSnapshot).refuse();
    const declaration = { doc: 'Stands in for a function of another thread.', params: [any('arguments').rest()] };
    return new NativeFunction(new FunctionSpec(['<stranded>', 'stranded'], declaration, refuse, false), refuse);
  },
});

const STAND_IN_KIND = kind<object, [string]>({
  has: (_): _ is object => true,
  header: (object) => [display(object as Value)],
  create: ([description], { isSnapshot }) => new StandIn(description, isSnapshot),
});

/** The last takes whatever no other kind does. */
export const NATIVE_KINDS: readonly Kind[] = [
  COPIED_WORDS_KIND,
  kind(CHANGING_TRAVELLER),
  kind(FIXED_TRAVELLER),
  HOST_FUNCTION_KIND,
  STAND_IN_KIND,
];
