// An open image. Every call into libgd happens within `use`, which takes the lock and knows that it is still open.

import { gd } from '../../native/gd/functions';
import { Raster } from '../../native/gd/raster';
import type { Pointer } from '../../native/koffi';
import { HandleKind, Resource, Resources, type Handle, type Ticket } from '../../system/resources';
import { Fault } from '../../vm/errors';
import type { Scalar } from '../../vm/values/native-object';
import type { Vm } from '../../vm/vm';

/** An image of this size weighs as much as a descriptor. */
const BYTES_PER_WEIGHT = 1 << 20;
const STRUCT_BYTES = 1 << 13;

/** The note that replicas share: how often the image has changed between a palette and true colour. */
const CONVERSIONS = 0;

export class Picture extends Resource {
  readonly weight: number;
  private conversionsSeen = 0;

  constructor(
    vm: Vm,
    private readonly address: Pointer,
    private readonly pixelCount: number,
    private known: Raster | undefined,
    ticket?: Ticket,
  ) {
    super(vm, ticket);
    this.weight = (STRUCT_BYTES + pixelCount * Int32Array.BYTES_PER_ELEMENT) / BYTES_PER_WEIGHT;
  }

  get details(): Scalar[] {
    return [String(this.address), this.pixelCount];
  }

  use<T>(action: (raster: Raster) => T): T {
    return this.isShared ? this.exclusively(() => action(this.raster())) : action(this.raster());
  }

  /** Every thread takes the two locks in the same order. */
  useWith<T>(other: Picture, action: (own: Raster, others: Raster) => T): T {
    if (other.address === this.address) return this.use((own) => action(own, other.raster()));
    return this.address < other.address
      ? this.use((own) => other.use((others) => action(own, others)))
      : other.use((others) => this.use((own) => action(own, others)));
  }

  /** As `use`, for an action that replaces the rows of pixels. */
  convert<T>(action: (raster: Raster) => T): T {
    return this.use((raster) => {
      this.known = undefined;
      this.setNote(CONVERSIONS, this.note(CONVERSIONS) + 1);
      return action(raster);
    });
  }

  private raster(): Raster {
    if (!this.isOpen) throw new Fault('ArgumentError', 'the image has been closed');
    if (this.isShared && this.conversionsSeen !== this.note(CONVERSIONS))
      [this.known, this.conversionsSeen] = [undefined, this.note(CONVERSIONS)];
    return (this.known ??= new Raster(this.address));
  }

  protected release(): void {
    gd.destroy(this.address);
  }
}

export const pictures = new HandleKind(
  'imagine',
  '<void *imagine::type::image>',
  (vm, ticket, [address, pixelCount]) => new Picture(vm, BigInt(address ?? 0), Number(pixelCount), undefined, ticket),
);

/** Takes over an image that libgd has made. No lock may be held. */
export function adopt(vm: Vm, address: Pointer): Handle<Picture> {
  const raster = new Raster(address);
  vm.service(Resources).makeRoom();
  return pictures.hold(vm, new Picture(vm, address, raster.width * raster.height, raster));
}

/** For the result of a call that fails only for want of memory. */
export function allocated(address: Pointer | null): Pointer {
  if (address === null) throw new Fault('Exception', 'there is not enough memory for the image');
  return address;
}

/** The caller frees it. */
export function copyOf(raster: Raster): Pointer {
  raster.dropPolygonBuffer();
  const copy = allocated(gd.clone(raster.address));
  new Raster(copy).set('transparent', raster.get('transparent'));
  return copy;
}

/** Much of libgd fails on an image with a palette, or converts it in place. So such an action gets a copy. */
export function inTrueColor<T>(raster: Raster, action: (raster: Raster) => T): T {
  if (raster.isTrueColor) return action(raster);
  return withCopy(raster, ({ address }) => {
    allocated(gd.toTrueColor(address) === 0 ? null : address);
    return action(new Raster(address));
  });
}

function withCopy<T>(raster: Raster, action: (copy: Raster) => T): T {
  const copy = copyOf(raster);
  try {
    return action(new Raster(copy));
  } finally {
    gd.destroy(copy);
  }
}

/** A clip is for drawing, but much of libgd also reads only what is within it. */
export function withoutClip<T>(raster: Raster, action: () => T): T {
  const { address, clip, width, height } = raster;
  gd.setClip(address, 0, 0, width, height);
  try {
    return action();
  } finally {
    gd.setClip(address, ...clip);
  }
}
