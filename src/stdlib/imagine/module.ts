// The module and its two classes. The other files give them their members.

import type { Pointer } from '../../native/koffi';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import type { Vm } from '../../vm/vm';
import { adopt, pictures, type Picture } from './picture';

export const imagine = new ModuleSpec('imagine', {
  doc:
    "Makes, draws on, converts and saves images, through the system's libgd. Loading and saving need the `files` " +
    'permission. A colour is an index if the image has a palette, and otherwise a number as from `true_color`. ' +
    'The pixel at the top left is 0, 0, and fractions of a pixel are cut off.',
  needs: [],
  admitsText: true,
});

export const Image = imagine.defineClass('Image', { doc: 'Its static methods make and load images.' });

export const ImageResource = imagine.defineClass('ImageResource', {
  doc: 'An open image. One that the program loses is closed in time. Threads may share one.',
  fields: { _ptr: null, _meta: null, _brush: null, _tile: null },
});

export function pictureOf(image: Instance): Picture {
  const picture = pictures.resourceOf(image.$_ptr);
  if (picture !== undefined) return picture;
  throw new Fault('TypeError', 'this ImageResource has no image', 'a subclass must pass a pointer to parent()');
}

/** The Blade value for an image that libgd has made. */
export function imageOf(vm: Vm, address: Pointer): Instance {
  const image = vm.builtins.blankInstance(ImageResource);
  edit(image).$_ptr = adopt(vm, address);
  return image;
}

// How the examples start.
export const BLACK_SQUARE = 'var im = imagine.Image.new(9, 9)\n';
export const TWO_COLORS =
  'var im = imagine.Image.new(9, 9, false)\nvar white = im.allocate_color(255, 255, 255)\n' +
  'var red = im.allocate_color(255, 0, 0)\n';
