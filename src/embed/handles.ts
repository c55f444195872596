// What the host holds of a Blade function or value. A handle leads to its instance only through a `Door`, which closing
// shuts, so that one which outlives the instance keeps nothing alive.

import { BladeValue, type MemberRequest } from './blade-value';
import type { Bridge } from './bridge';
import type { Engine } from './engine';
import { closedError } from './error';
import type { HostFunction } from './forms';
import { methodOf, readMember, writeMember } from './value-members';

export class Door {
  constructor(private behind: Bridge | undefined) {}

  get isOpen(): boolean {
    return this.behind !== undefined;
  }

  get bridge(): Bridge {
    if (this.behind === undefined) throw closedError();
    return this.behind;
  }

  get engine(): Engine {
    return this.bridge.engine;
  }

  shut(): void {
    this.behind = undefined;
  }
}

export function functionHandle(door: Door): HostFunction {
  const handle: HostFunction = (...args) => {
    const { bridge } = door;
    const { engine, promises } = bridge;
    const callee = bridge.targetOf(handle);
    if (promises.mayWait(handle)) return promises.startCallback(handle, () => bridge.apply(callee, args));
    return engine.enter(() => bridge.call(callee, args));
  };
  return handle;
}

export function valueHandle(door: Door, type: string): BladeValue {
  const handle: BladeValue = new BladeValue(type, (request, name, args) =>
    serve(door.bridge, handle, request, name, args),
  );
  return handle;
}

function serve(bridge: Bridge, handle: BladeValue, request: MemberRequest, name: string, args: unknown[]): unknown {
  const { engine } = bridge;
  const [{ vm }, value] = [engine, bridge.targetOf(handle)];
  switch (request) {
    case 'call':
      return engine.enter(() => bridge.call(methodOf(vm, value, name), args));
    case 'callAsync':
      return bridge.promises.newRun().promise(() => bridge.apply(methodOf(vm, value, name), args));
    case 'get':
      return engine.enter(() => bridge.toHost(readMember(vm, value, name)));
    case 'set':
      engine.enter(() => writeMember(vm, value, name, bridge.toBlade(args[0], name)));
      return undefined;
  }
}
