// A script reaches nothing that it has not been granted.

import { afterEach, describe, expect, jest, test } from '@jest/globals';
import childProcess from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import workers from 'node:worker_threads';
import { Blade, BladeError, type Permission } from '../../src';
import { library } from '../../src/library';
import { hasKoffi } from '../../src/native/koffi';
import { ClassSpec, FunctionSpec, ModuleSpec } from '../../src/vm/declare/specs';
import { PERMISSIONS } from '../../src/vm/host';
import { Bytes } from '../../src/vm/values/bytes';
import { BladeClass, Instance } from '../../src/vm/values/class';
import { Dict } from '../../src/vm/values/dict';
import type { Value } from '../../src/vm/values/value';
import { failure } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { MODES } from './support';
import { slashed } from '../support/systems';

const mockDoorsTried = new Set<string>();

// Sockets, libcurl, SQLite and foreign functions are all behind this door.
jest.mock('../../src/native/koffi', () => {
  const shut = () => {
    mockDoorsTried.add('native code');
    throw new Error('shut');
  };
  return { ...jest.requireActual<object>('../../src/native/koffi'), koffi: shut, libc: shut };
});

const folder = scratch({ 'secret.txt': 'secret', 'near.b': 'var n = 1', '.blade/libs/kept.b': 'var n = 1' });
const secret = slashed(path.join(folder, 'secret.txt'));
const database = slashed(path.join(scratch(), 'data.db'));
const asFile = { file: path.join(folder, 'main.b') };

const ROUTES: [Permission, string, alongWith?: Permission][] = [
  ['files', `file('${secret}').read()`],
  ['files', `import os\nos.read_dir('${slashed(folder)}')`],
  ['files', 'import .near'],
  ['files', `import reflect\nreflect.run_script('${folder}/near.b')`],
  ['files', `import curl\nvar c = curl.Curl()\nc.set_option(curl.Option.URL, 'file://${secret}')\nc.send()`, 'network'],
  ['files', `import sqlite\nsqlite.open('${database}')`],
  ['files', `import sqlite\nsqlite.open(':memory:').exec("attach '${database}' as other")`],
  ['network', 'import curl'],
  ['network', 'import http'],
  ['network', 'import socket'],
  ['network', 'import ssl'],
  ['network', 'import mail\nmail.smtp()'],
  ['process', "import os\nos.exec('exit')"],
  ['process', 'import process'],
  ['threads', 'import thread'],
  ['env', "import os\nos.get_env('HOME')"],
  ['env', 'import os\nos.info()'],
  ['ffi', 'import clib'],
  ['ffi', 'import reflect\nreflect.ptr_from_address(0)'],
];

describe.each(MODES)('%s', (_, open) => {
  const attempt = (run: Promise<unknown>) =>
    run.then(
      () => 'allowed',
      ({ message }: Error) => message,
    );

  test.each(PERMISSIONS)('%s is needed, and no other permission stands in for it', async (permission) => {
    const routes = ROUTES.filter(([needed]) => needed === permission);
    const [denied, granted] = await Promise.all([
      open({ allow: PERMISSIONS.filter((other) => other !== permission) }),
      open({ allow: [permission, ...routes.flatMap(([, , alongWith]) => alongWith ?? [])] }),
    ]);
    for (const [, code] of routes) {
      const outcomes = [code, await attempt(denied.run(code, asFile)), await attempt(granted.run(code, asFile))];
      expect(outcomes).toEqual([code, expect.stringContaining(`needs the '${permission}' permission`), 'allowed']);
    }
  });

  test('the library folder is not searched, nor listed in a hint', async () => {
    const blade = await open();
    await blade.runFile(path.join(folder, 'near.b'));
    await expect(blade.run('import kept')).rejects.toMatchObject({ message: 'module not found: kept' });
    await expect(blade.run('import kepd')).rejects.toMatchObject({ hint: undefined });
  });

  test('a thread and a process have only what their script has', async () => {
    const log: string[] = [];
    const blade = await open({ allow: ['threads', 'process'], stdout: (text) => log.push(text) });
    await blade.run(`
      import os
      import process
      import thread
      def pry(_) {
        catch { file('${secret}').read() } as e { echo e.type }
        catch { os.get_env('HOME') } as e { echo e.type }
      }
      thread.start(pry).await()
      var child = process.Process(pry)
      child.start()
      child.await()`);
    expect(log.join('')).toBe('AccessError\n'.repeat(4));
  });
});

/** Calls everything that a module declares, with arguments that name a file, a command and a variable. */
class Walker {
  private readonly seen = new Set<object>();
  private readonly engine;

  constructor(blade: Blade) {
    this.engine = Blade.engineOf(blade);
  }

  walk(module: ModuleSpec) {
    if (this.seen.has(module)) return;
    this.seen.add(module);
    const { vm } = this.engine;
    const namespace = this.attempt(() => vm.builtins.namespaceOf(module));
    for (const [name, spec] of namespace ? module.members : []) {
      const member = namespace?.get(name);
      if (spec instanceof ModuleSpec) this.walk(spec);
      else if (spec instanceof FunctionSpec) this.callWithBait(spec, (args) => vm.apply(member, args));
      else if (spec instanceof ClassSpec && member instanceof BladeClass) this.walkClass(spec, member);
      else this.walkMethods(member);
    }
  }

  private walkClass(spec: ClassSpec, made: BladeClass) {
    const { vm } = this.engine;
    this.callWithBait(spec.methods.get(spec.name), (args) => vm.apply(made, args));
    // A subclass need not call its parent's constructor.
    this.callMethods(vm.builtins.blankInstance(spec));
    for (const [name, member] of spec.statics)
      if (member instanceof FunctionSpec) this.callWithBait(member, (args) => vm.invoke(made, name, ...args));
  }

  private walkMethods(value: Value) {
    if (!(value instanceof Instance) || this.seen.has(value.class)) return;
    this.seen.add(value.class);
    this.callMethods(value);
  }

  private callMethods(instance: Instance) {
    const { vm } = this.engine;
    for (const method of instance.class.methods.values())
      if ('spec' in method) this.callWithBait(method.spec, (args) => vm.applyMethod(method, instance, args));
  }

  private callWithBait(spec: FunctionSpec | undefined, call: (args: Value[]) => Value) {
    const params = spec?.params ?? [];
    const required = params.filter(({ traits }) => traits.presence === 'required');
    for (const text of [secret, `@${secret}`, `file://${secret}`, 'true', 'BAIT']) {
      for (const given of [params, required]) {
        const offers = () => [text, 0, true, [text], Dict.of({ [text]: text }), Bytes.copyOf(Buffer.from(text))];
        this.walkMethods(this.attempt(() => call(given.map(({ accepts }) => offers().find(accepts) ?? null))));
      }
    }
  }

  private attempt<T>(action: () => T) {
    try {
      return this.engine.enter(action);
    } catch (error) {
      if (error instanceof BladeError) return undefined;
      throw error;
    }
  }
}

/** Reading the system's time zone, and asking whether a standard stream is a terminal. */
function isHarmless(door: string, target: unknown) {
  if (door === 'fstatSync') return Number(target) <= 2;
  return door === 'readFileSync' && /^\/etc\/localtime$|^\/usr\/share\/zoneinfo\//.test(String(target));
}

/** Shuts every door by which the library reaches the world, and lists those that are tried. */
function watchDoors() {
  const tried = mockDoorsTried;
  tried.clear();
  const shut = (owner: object, names: string[]) => {
    for (const name of names) {
      jest
        .spyOn(owner as Record<string, (target?: unknown) => unknown>, name)
        .mockImplementation((target?: unknown) => {
          if (!isHarmless(name, target)) tried.add(name);
          throw new Error('shut');
        });
    }
  };
  shut(fs.realpathSync, ['native']);
  shut(
    fs,
    Object.keys(fs).filter((name) => name.endsWith('Sync') && name !== 'realpathSync' && Reflect.get(fs, name)),
  );
  shut(childProcess, ['spawn', 'spawnSync', 'execSync', 'execFileSync']);
  shut(workers, ['Worker']);
  shut(os, ['hostname', 'homedir', 'userInfo', 'networkInterfaces']);
  shut(process, ['chdir', 'kill', 'exit']);
  const reach = (name: string | symbol) => name === 'BAIT' && tried.add('env');
  const env = new Proxy(
    { ...process.env },
    {
      get: (target, name) => (reach(name), Reflect.get(target, name)),
      getOwnPropertyDescriptor: (target, name) => (reach(name), Reflect.getOwnPropertyDescriptor(target, name)),
    },
  );
  jest.replaceProperty(process, 'env', env);
  return tried;
}

describe('calling everything in the library', () => {
  afterEach(() => void jest.restoreAllMocks());

  function doorsTried(name: string, allow: Permission[]) {
    const module = name === 'globals' ? library.globals : library.module(name)!;
    const walker = new Walker(new Blade({ allow, stdout: () => undefined, stderr: () => undefined }));
    // Finding koffi reads the package's own folder.
    hasKoffi();
    // So does loading the hints, which the first errors would do.
    for (const slip of ['let a', 'null']) failure(slip);
    const tried = watchDoors();
    walker.walk(module);
    jest.restoreAllMocks();
    return [...tried];
  }

  test.each(['globals', ...library.moduleNames])('%s opens no door without a permission', (name) => {
    // A database in memory needs no permission. The routes above try SQLite's ways to the disk.
    expect(doorsTried(name, [])).toEqual(name === 'sqlite' ? ['native code'] : []);
    expect([fs.readdirSync(folder).length, fs.readFileSync(secret, 'utf8')]).toEqual([3, 'secret']);
  });

  test.each<[string, Permission, string]>([
    ['os', 'files', 'readdirSync'],
    ['os', 'env', 'env'],
    ['os', 'process', 'native code'],
    ['json', 'files', 'existsSync'],
    ['curl', 'network', 'native code'],
  ])('%s does with %s, so the walk would notice', (name, permission, door) => {
    expect(doorsTried(name, [permission])).toContain(door);
  });
});
