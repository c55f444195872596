// Making one image out of another.

import { gd } from '../../native/gd/functions';
import { NO_COLOR, Raster } from '../../native/gd/raster';
import type { Pointer } from '../../native/koffi';
import type { Instance } from '../../vm/values/class';
import type { Vm } from '../../vm/vm';
import { imageOf, pictureOf } from './module';
import { withoutClip } from './picture';

function findColor({ address, isTrueColor }: Raster, color: number): number {
  if (isTrueColor) return color;
  return gd.exactColor(address, (color >> 16) & 0xff, (color >> 8) & 0xff, color & 0xff, color >> 24);
}

export function derive(vm: Vm, image: Instance, make: (original: Raster) => Pointer): Instance {
  const made = pictureOf(image).use((original) => withoutClip(original, () => make(original)));
  return imageOf(vm, made);
}

/**
 * As `derive`, where libgd would skip the transparent pixels, and so leave them in some opaque colour. It is shown an
 * image that has none, and `make` is told their colour.
 */
export function deriveKeepingClear(
  vm: Vm,
  image: Instance,
  make: (original: Raster, clear: number) => Pointer,
): Instance {
  return derive(vm, image, (original) => {
    const clear = original.get('transparent');
    original.set('transparent', NO_COLOR);
    try {
      const made = new Raster(make(original, clear));
      if (clear !== NO_COLOR) made.set('transparent', findColor(made, original.colorOf(clear)));
      return made.address;
    } finally {
      original.set('transparent', clear);
    }
  });
}
