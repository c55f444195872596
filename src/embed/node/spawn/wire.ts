// JavaScript values between two processes. Data is copied as a flat table, so depth and cycles cost nothing.
// A function or an opaque object stays with its owner, and the other side gets a stand-in with its number. The owner
// keeps it until the stand-in has been collected; both count the crossings, since a release may meet one on its way.

import { checkLength } from '../../../vm/limits';
import { Exposed, type Access } from '../../exposed';
import { asNumber, formOf, labelOf, setMember } from '../../forms';

/** An array holds an index into the table. */
type Item = undefined | null | boolean | number | string | readonly [index: number];

type Entry =
  | readonly ['list' | 'record' | 'map', items: readonly Item[]]
  | readonly ['bytes', Uint8Array]
  | readonly ['function' | 'opaque', id: number, label: string]
  | readonly ['exposed', id: number, label: string, access: number]
  | readonly ['returned', id: number];

export interface Packet {
  readonly root: Item;
  readonly table: readonly Entry[];
}

export type Releases = readonly (readonly [id: number, crossings: number])[];

export interface Side {
  /** Calls the other side's function, or a method of its `BladeValue`, given the stand-in for it. */
  call(standIn: object, args: unknown[]): unknown;
  opaque(label: string): object;
  /** Throws for an object of this side that must not cross. */
  check?(object: object): void;
}

interface Lent {
  readonly id: number;
  readonly object: object;
  crossings: number;
}

interface Borrowed {
  readonly id: number;
  readonly standIn: WeakRef<object>;
  crossings: number;
}

export class Wire {
  private lastId = 0;
  private readonly lent = new Map<number, Lent>();
  private readonly loans = new Map<object, Lent>();
  private readonly borrowed = new Map<number, Borrowed>();
  private readonly standIns = new WeakMap<object, number>();
  private releases: [id: number, crossings: number][] = [];
  private readonly collector = new FinalizationRegistry<Borrowed>((gone) => {
    if (this.borrowed.get(gone.id) === gone) this.borrowed.delete(gone.id);
    this.releases.push([gone.id, gone.crossings]);
  });

  constructor(private readonly side: Side) {}

  /** The stand-ins that it names are added to `held`, which the caller keeps until the packet has been sent. */
  pack(value: unknown, held?: object[]): Packet {
    const found = new Map<object, readonly [number]>();
    const itemOf = (item: unknown): Item => {
      if (typeof item === 'bigint' || typeof item === 'symbol') return asNumber(item);
      if (item === null || (typeof item !== 'object' && typeof item !== 'function')) return item as Item;
      if (!found.has(item)) found.set(item, [found.size]);
      return found.get(item);
    };
    const root = itemOf(value);
    const table: Entry[] = [];
    for (const object of found.keys()) {
      if (this.standIns.has(object)) held?.push(object);
      table.push(this.entryOf(object, itemOf));
    }
    return { root, table };
  }

  /** The stand-ins that arrive in it are added to `arrived`. */
  unpack({ root, table }: Packet, arrived?: Set<unknown>): unknown {
    const objects = table.map((entry) => this.objectOf(entry));
    const valueOf = (item: Item): unknown => (typeof item === 'object' && item !== null ? objects[item[0]] : item);
    table.forEach(([form, items], index) => {
      const object = objects[index];
      if (form === 'function' || form === 'opaque') arrived?.add(object);
      if (form === 'list') for (const item of items) (object as unknown[]).push(valueOf(item));
      if (form !== 'record' && form !== 'map') return;
      for (let at = 0; at < items.length; at += 2) {
        const [key, item] = [valueOf(items[at]), valueOf(items[at + 1])];
        if (object instanceof Map) object.set(key, item);
        else setMember(object as Record<string, unknown>, String(key), item);
      }
    });
    return valueOf(root);
  }

  /** What to tell the other side with the next message. */
  takeReleases(): Releases {
    const { releases } = this;
    this.releases = [];
    return releases;
  }

  release(releases: Releases): void {
    for (const [id, crossings] of releases) {
      const loan = this.lent.get(id);
      if (loan === undefined || (loan.crossings -= crossings) > 0) continue;
      this.lent.delete(id);
      this.loans.delete(loan.object);
    }
  }

  private entryOf(object: object, itemOf: (item: unknown) => Item): Entry {
    const id = this.standIns.get(object);
    if (id !== undefined) return ['returned', id];
    if (object instanceof Exposed) return ['exposed', this.lend(object), labelOf(object), this.lend(object.access)];
    const form = typeof object === 'function' ? 'function' : formOf(object);
    if (form === 'function' || form === 'opaque') return [form, this.lend(object), labelOf(object)];
    if (form === 'bytes') return [form, new Uint8Array(object as Uint8Array)];
    if (Array.isArray(object)) checkLength('list', object.length);
    if (form === 'list') return [form, Array.from(object as Iterable<unknown>, itemOf)];
    const items: Item[] = [];
    for (const [key, item] of form === 'map' ? (object as Map<unknown, unknown>) : Object.entries(object))
      items.push(itemOf(key), itemOf(item));
    return [form, items];
  }

  private lend(object: object): number {
    this.side.check?.(object);
    const loan = this.loans.get(object) ?? { id: ++this.lastId, object, crossings: 0 };
    this.loans.set(object, loan);
    this.lent.set(loan.id, loan);
    loan.crossings++;
    return loan.id;
  }

  /** A container comes empty. */
  private objectOf(entry: Entry): object | undefined {
    switch (entry[0]) {
      case 'list':
        return [];
      case 'record':
        return {};
      case 'map':
        return new Map();
      case 'bytes':
        return new Uint8Array(entry[1]);
      case 'returned': {
        const object = this.lent.get(entry[1])?.object;
        return object instanceof Exposed ? (object as Exposed).target : object;
      }
      case 'function':
        return this.borrow(entry[1], () => this.remoteFunction(entry[2]));
      case 'opaque':
        return this.borrow(entry[1], () => this.side.opaque(entry[2]));
      case 'exposed': {
        const access = this.borrow(entry[3], () => this.remoteFunction('')) as Access;
        return this.borrow(entry[1], () => this.remoteExposure(entry[1], entry[2], access));
      }
    }
  }

  private borrow(id: number, make: () => object): object {
    const known = this.borrowed.get(id);
    const living = known?.standIn.deref();
    if (known !== undefined && living !== undefined) {
      known.crossings++;
      return living;
    }
    const standIn = make();
    const borrowed = { id, standIn: new WeakRef(standIn), crossings: 1 };
    this.borrowed.set(id, borrowed);
    this.standIns.set(standIn, id);
    this.collector.register(standIn, borrowed);
    return standIn;
  }

  /** What goes back is its target, which therefore has its number, and keeps the loan alive. */
  private remoteExposure(id: number, label: string, access: Access): Exposed {
    const exposed = new Exposed(this.side.opaque(label), access);
    this.standIns.set(exposed.target, id);
    return Object.assign(exposed.target, { exposed }).exposed;
  }

  private remoteFunction(name: string): object {
    const standIn = (...args: unknown[]): unknown => this.side.call(standIn, args);
    return Object.defineProperty(standIn, 'name', { value: name });
  }
}
