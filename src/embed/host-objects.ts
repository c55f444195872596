// What a script holds in place of one of the host's objects.

import { Fault } from '../vm/errors';
import { ForeignObject } from '../vm/values/foreign';
import { NativeObject } from '../vm/values/native-object';
import { admitForeign } from '../vm/values/text';
import type { Value } from '../vm/values/value';
import type { Bridge } from './bridge';
import type { Access } from './exposed';

const describe = (label: string): string => `<host ${label || 'object'}>`;

/** A script can only keep it and hand it back. */
export class OpaqueObject extends NativeObject {
  readonly typeName = 'pointer';

  constructor(private readonly label: string) {
    super();
  }

  describe(): string {
    return describe(this.label);
  }
}

export class LiveObject extends ForeignObject {
  readonly className: string;

  constructor(
    private readonly label: string,
    private readonly access: Access,
    private readonly bridge: Bridge,
  ) {
    super();
    this.className = label || 'Object';
  }

  describe(): string {
    return describe(this.label);
  }

  memberNames(): string[] {
    try {
      return this.access('names').map(admitForeign);
    } catch {
      // They were wanted for a hint, and the error can do without.
      return [];
    }
  }

  get(name: string): Value {
    const { callbacks } = this.bridge.engine.vm;
    return callbacks === undefined ? this.read(name) : callbacks.make(this, () => this.read(name));
  }

  private read(name: string): Value {
    const member = this.bridge.engine.callHost(() => this.access('get', name));
    return member === undefined ? undefined : this.bridge.promises.received(member, name);
  }

  set(name: string, value: Value): boolean {
    const given = this.bridge.toHost(value);
    const refusal = this.bridge.engine.callHost(() => this.access('set', name, given));
    if (refusal === undefined || refusal === 'missing') return refusal === undefined;
    const reason = refusal === 'method' ? 'is a method' : 'is read-only';
    throw new Fault('AccessError', `cannot assign '${name}' of ${this.describe()}, which ${reason}`);
  }
}
