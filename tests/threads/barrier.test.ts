// Calls every built-in with its receiver and its arguments shared, and compares them in full with the store afterwards.

import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { Blade, BladeError } from '../../src';
import { audit } from '../../src/sharing/audit';
import { SharedHeap } from '../../src/sharing/heap';
import { Store } from '../../src/sharing/store';
import { flatten, topic, TOPICS } from '../../src/library/catalog';
import { library } from '../../src/library';
import { ClassSpec, FunctionSpec, ModuleSpec, type MemberSpec } from '../../src/vm/declare/specs';
import { PERMISSIONS } from '../../src/vm/host';
import { BUILTIN_TYPES, type Value } from '../../src/vm/values/value';
import type { Vm } from '../../src/vm/vm';
import { callsOf, PRELUDE, sandboxed } from '../fuzz/calls';
import { runs } from '../fuzz/random';
import { scratch } from '../support/scratch';

/** These start from the bundle. Their own tests run in the checking mode. */
const BUNDLED = ['thread', 'process', 'http', 'http_curl'];

const lost = new Set<string>();
const called = new Set<FunctionSpec>();

function check(vm: Vm, shared: Value[], label: string) {
  const heap = vm.service(SharedHeap);
  try {
    heap.enter();
    audit(heap.replicas);
    heap.replicas.share(shared);
  } catch {
    lost.add(label);
    heap.lock.release();
    heap.collector.releaseAll();
  } finally {
    heap.lock.release();
  }
}

function watch(spec: FunctionSpec) {
  const { run } = spec;
  const label = spec.path.join('.');
  const checked: typeof run = (self, ...args) => {
    const vm = args.at(-1) as Vm;
    called.add(spec);
    check(vm, [self, ...(args.slice(0, -1) as Value[])], `before ${label}`);
    try {
      return run(self, ...args);
    } finally {
      check(vm, [], label);
    }
  };
  Object.assign(spec, { run: checked });
}

function functionsOf(spec: MemberSpec): FunctionSpec[] {
  if (spec instanceof ModuleSpec) return [...spec.members.values()].flatMap(functionsOf);
  if (spec instanceof ClassSpec) return [...spec.methods.values(), ...spec.statics.values()].flatMap(functionsOf);
  return spec instanceof FunctionSpec ? [spec] : [];
}

const ofTypes = BUILTIN_TYPES.flatMap((type) => [...library.methodsOf(type).values()]);
const home = process.cwd();

beforeAll(() => {
  const modules = [library.globals, ...library.moduleNames.map((name) => library.module(name)!)];
  new Set([...ofTypes, ...modules.flatMap(functionsOf)]).forEach(watch);
  // A small object is otherwise sent whole, which would hide a barrier that names the wrong place.
  jest.spyOn(Store.prototype, 'allowanceOf').mockReturnValue(2 ** 30);
});

afterAll(() => process.chdir(home));

function attempt(pieces: Iterable<string>, prelude: string, allow = PERMISSIONS) {
  const blade = new Blade({ allow, jit: false, stdout: () => undefined, stderr: () => undefined });
  blade.execute(prelude);
  for (const code of pieces) {
    try {
      blade.execute(code);
    } catch (error) {
      if (!(error instanceof BladeError)) throw error;
    }
  }
  blade.close();
}

function takeLost() {
  const labels = [...lost];
  lost.clear();
  return labels;
}

test('a write that goes round the barrier is found', () => {
  const append = library.methodsOf('list').get('append')!;
  const { run } = append;
  Object.assign(append, { run: (self: Value[], item: Value) => self.push(item) });
  watch(append);
  attempt(['[1].append(2)'], '');
  Object.assign(append, { run });
  expect(takeLost()).toEqual(['list.append']);
});

test.each(TOPICS.filter((name) => !BUNDLED.includes(name)))('no write of the examples of %s is lost', (name) => {
  for (const { example } of flatten(topic(name)!)) {
    process.chdir(scratch());
    if (example) attempt([example[0]], library.moduleNames.includes(name) ? `import ${name}` : '');
  }
  expect(takeLost()).toEqual([]);
});

test('no write to a request, a response, a client or a server is lost', () => {
  for (const name of ['http', 'http_curl']) {
    const examples = flatten(topic(name)!).flatMap(({ example }) => (example ? [example[0]] : []));
    for (const code of examples.filter((example) => !/listen|thread/.test(example))) attempt([code], `import ${name}`);
  }
  expect(takeLost()).toEqual([]);
});

test.each(sandboxed.map((entry) => [entry.name, entry] as const))(
  'no write of a random call of %s is lost',
  (name, entry) => {
    for (const random of runs(2)) {
      const calls = [...callsOf(random, entry, [])].filter((call) => !/\bsleep\(|70000|4294967296|e\+300/.test(call));
      for (const call of calls)
        attempt([`var result = [${call}]`], PRELUDE + (entry.kind === 'module' ? `import ${name}` : ''), []);
    }
    expect(takeLost()).toEqual([]);
  },
  3_600_000,
);

test('every method of the built-in types has been called', () => {
  expect(ofTypes.filter((spec) => !called.has(spec)).map(({ path }) => path.join('.'))).toEqual([]);
});
