// The part of libgd that the imagine module uses. Each function is bound at its first call, so an older libgd serves
// for all that it has. None of them checks its arguments.

import * as heap from '../c-data';
import { bind, lazy, type Pointer } from '../koffi';
import { loadLibrary } from '../libraries';

/**
 * glibc hands freed memory back to the system, so that each page of the next image is a fault. Once it has seen a large
 * block freed, it keeps twice as much.
 */
function keepFreedMemory(): void {
  heap.free(heap.allocate(16 << 20));
}

export const gdLibrary = lazy(() => {
  const library = loadLibrary('libgd');
  // The handler of warnings is the whole process's, and a callback serves only one thread. So there is none.
  bind<(handler: null) => void>(library, 'void gdSetErrorMethod(void *)')(null);
  keepFreedMemory();
  return library;
});

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- as for `bind` */

/** In a declaration, `int*3` stands for three parameters. */
export function declare<A extends unknown[], R = void>(declaration: string): (...args: A) => R {
  const spelledOut = declaration.replace(/int\*(\d)/, (_, count) => new Array(Number(count)).fill('int').join(', '));
  const bound = lazy(() => bind<(...args: A) => R>(gdLibrary(), spelledOut));
  return (...args) => bound()(...args);
}

type Image = Pointer;
type Made = Image | null;

/** For the many that take an image and then numbers. */
const onImage = <R = void>(declaration: string): ((image: Image, ...numbers: number[]) => R) => declare(declaration);
const onTwoImages = <R = void>(declaration: string): ((first: Image, second: Image, ...numbers: number[]) => R) =>
  declare(declaration);

/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

const polygon = (name: string): ((image: Image, points: Int32Array, count: number, color: number) => void) =>
  declare(`void ${name}(void *, const void *, int, int)`);
const text = (
  name: string,
): ((image: Image, font: Pointer, x: number, y: number, text: Uint8Array, color: number) => void) =>
  declare(`void ${name}(void *, void *, int, int, const void *, int)`);
const filter = (name: string): ((image: Image) => number) => declare(`int ${name}(void *)`);

export const free = declare<[memory: Pointer]>('void gdFree(void *)');

export const FONTS = {
  tiny: declare<[], Pointer>('void *gdFontGetTiny()'),
  small: declare<[], Pointer>('void *gdFontGetSmall()'),
  mediumBold: declare<[], Pointer>('void *gdFontGetMediumBold()'),
  large: declare<[], Pointer>('void *gdFontGetLarge()'),
  giant: declare<[], Pointer>('void *gdFontGetGiant()'),
};

export const gd = {
  version: declare<[], string>('str gdVersionString()'),

  createWithPalette: declare<[width: number, height: number], Made>('void *gdImageCreate(int, int)'),
  createTrueColor: declare<[width: number, height: number], Made>('void *gdImageCreateTrueColor(int, int)'),
  clone: onImage<Made>('void *gdImageClone(void *)'),
  destroy: onImage('void gdImageDestroy(void *)'),

  setPixel: onImage('void gdImageSetPixel(void *, int*3)'),
  line: onImage('void gdImageLine(void *, int*5)'),
  dashedLine: onImage('void gdImageDashedLine(void *, int*5)'),
  rectangle: onImage('void gdImageRectangle(void *, int*5)'),
  filledRectangle: onImage('void gdImageFilledRectangle(void *, int*5)'),
  filledArc: onImage('void gdImageFilledArc(void *, int*8)'),
  ellipse: onImage('void gdImageEllipse(void *, int*5)'),
  filledEllipse: onImage('void gdImageFilledEllipse(void *, int*5)'),
  polygon: polygon('gdImagePolygon'),
  openPolygon: polygon('gdImageOpenPolygon'),
  filledPolygon: polygon('gdImageFilledPolygon'),
  string: text('gdImageString'),
  stringUp: text('gdImageStringUp'),

  setBrush: onTwoImages('void gdImageSetBrush(void *, void *)'),
  setTile: onTwoImages('void gdImageSetTile(void *, void *)'),
  setStyle: declare<[Image, colors: Int32Array, count: number]>('void gdImageSetStyle(void *, const void *, int)'),
  setAntiAliased: onImage('void gdImageSetAntiAliased(void *, int)'),
  setClip: onImage('void gdImageSetClip(void *, int*4)'),
  setResolution: onImage('void gdImageSetResolution(void *, uint, uint)'),
  setInterpolation: onImage<number>('int gdImageSetInterpolationMethod(void *, int)'),

  allocateColor: onImage<number>('int gdImageColorAllocateAlpha(void *, int*4)'),
  closestColor: onImage<number>('int gdImageColorClosestAlpha(void *, int*4)'),
  closestColorHwb: onImage<number>('int gdImageColorClosestHWB(void *, int*3)'),
  exactColor: onImage<number>('int gdImageColorExactAlpha(void *, int*4)'),
  resolveColor: onImage<number>('int gdImageColorResolveAlpha(void *, int*4)'),
  deallocateColor: onImage('void gdImageColorDeallocate(void *, int)'),
  setTransparent: onImage('void gdImageColorTransparent(void *, int)'),
  replaceColor: onImage<number>('int gdImageColorReplace(void *, int, int)'),
  copyPalette: onTwoImages('void gdImagePaletteCopy(void *, void *)'),
  matchColors: onTwoImages<number>('int gdImageColorMatch(void *, void *)'),
  toPalette: onImage<number>('int gdImageTrueColorToPalette(void *, int, int)'),
  toTrueColor: onImage<number>('int gdImagePaletteToTrueColor(void *)'),

  copy: onTwoImages('void gdImageCopy(void *, void *, int*6)'),
  copyMerge: onTwoImages('void gdImageCopyMerge(void *, void *, int*7)'),
  copyMergeGray: onTwoImages('void gdImageCopyMergeGray(void *, void *, int*7)'),
  copyResized: onTwoImages('void gdImageCopyResized(void *, void *, int*8)'),
  copyResampled: onTwoImages('void gdImageCopyResampled(void *, void *, int*8)'),
  copyRotated: onTwoImages('void gdImageCopyRotated(void *, void *, double, double, int*5)'),

  flipBoth: onImage('void gdImageFlipBoth(void *)'),
  flipHorizontal: onImage('void gdImageFlipHorizontal(void *)'),
  flipVertical: onImage('void gdImageFlipVertical(void *)'),
  crop: declare<[Image, rectangle: Int32Array], Made>('void *gdImageCrop(void *, const void *)'),
  cropAuto: onImage<Made>('void *gdImageCropAuto(void *, uint)'),
  scale: onImage<Made>('void *gdImageScale(void *, uint, uint)'),
  rotate: onImage<Made>('void *gdImageRotateInterpolated(void *, float, int)'),

  pixelate: onImage<number>('int gdImagePixelate(void *, int, uint)'),
  scatter: declare<[Image, sub: number, plus: number, colors: Int32Array, count: number], number>(
    'int gdImageScatterColor(void *, int, int, const void *, uint)',
  ),
  smooth: onImage<number>('int gdImageSmooth(void *, float)'),
  addColor: onImage<number>('int gdImageColor(void *, int*4)'),
  contrast: onImage<number>('int gdImageContrast(void *, double)'),
  brightness: onImage<number>('int gdImageBrightness(void *, int)'),
  meanRemoval: filter('gdImageMeanRemoval'),
  emboss: filter('gdImageEmboss'),
  gaussianBlur: filter('gdImageGaussianBlur'),
  selectiveBlur: filter('gdImageSelectiveBlur'),
  detectEdges: filter('gdImageEdgeDetectQuick'),
  grayscale: filter('gdImageGrayScale'),
  negate: filter('gdImageNegate'),
};
