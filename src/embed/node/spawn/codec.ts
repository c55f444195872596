// The host's end of the wire: values and errors as they leave for the child, and as they come back.

import { Fault } from '../../../vm/errors';
import { BladeValue } from '../../blade-value';
import { BladeError, plainError } from '../../error';
import { describeThrown, foreignValue } from '../../forms';
import { Thrown, type ChildFailure, type HostFailure } from './protocol';
import { Wire, type Packet, type Side } from './wire';

/** A packet, and the stand-ins that must live until it has been sent. */
export interface Parcel {
  readonly packet: Packet;
  readonly held: readonly object[];
}

function refuseForeign(object: object): void {
  if (object instanceof BladeValue) throw foreignValue(object);
}

export class Codec {
  readonly wire: Wire;
  private readonly originals = new WeakMap<BladeError, object>();

  constructor(call: Side['call']) {
    const opaque = (type: string): BladeValue => {
      const value: BladeValue = new BladeValue(type, (request, name, args) => call(value, [request, name, ...args]));
      return value;
    };
    this.wire = new Wire({ call, opaque, check: refuseForeign });
  }

  /** Throws what `new Blade` would for a value that cannot cross. */
  parcel(value: unknown): Parcel {
    const held: object[] = [];
    try {
      return { packet: this.wire.pack(value, held), held };
    } catch (cause) {
      if (cause instanceof Fault) throw plainError(cause.type, cause.message);
      throw plainError('Exception', describeThrown(cause).message, { cause });
    }
  }

  parcelOfError(error: unknown): Parcel {
    const original = error instanceof BladeError ? this.originals.get(error) : undefined;
    const failure: HostFailure = { ...describeThrown(error), thrown: original ?? new Thrown(error) };
    return this.parcel(failure);
  }

  errorOf({ diagnostic, status, cause, original }: ChildFailure): BladeError {
    const error = new BladeError(diagnostic, { status, cause: cause instanceof Thrown ? cause.value : undefined });
    this.originals.set(error, original);
    return error;
  }
}
