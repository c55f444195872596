// The objects of a JSON document mostly repeat a few sequences of keys. Each sequence remembers the key that followed
// it last, so the decoder usually checks the text against a key that it has, and neither cuts out nor hashes a new one.
// The tree is only a cache: no script can see it.

import { Shape } from '../../vm/values/shape';
import { interned } from '../../vm/values/text';

/** Past these, keys are likely to be data, and the object is better off as a hash table. */
const MAX_KEYS = 32;
const MAX_KEY_LENGTH = 64;
const MAX_BRANCHES = 128;
const MAX_LAYOUTS = 5000;

const NEEDS_NO_ESCAPE = /^[ !#-[\]-\ud7ff]*$/;

export class Layout {
  private static root = new Layout(Shape.EMPTY, '');
  private static count = 0;

  likelyNext: Layout | undefined = undefined;
  private extensions: Map<string, Layout> | undefined = undefined;

  private constructor(
    readonly shape: Shape,
    /** The last key. It is spelt the same in JSON. */
    readonly key: string,
  ) {}

  /** The layout of an empty object, for a new document. */
  static start(): Layout {
    if (Layout.count >= MAX_LAYOUTS) [Layout.root, Layout.count] = [new Layout(Shape.EMPTY, ''), 0];
    return Layout.root;
  }

  /** `undefined` if the key repeats an earlier one or is not worth remembering. */
  with(key: string): Layout | undefined {
    return (this.likelyNext = this.extensions?.get(key) ?? this.extend(key));
  }

  private extend(slice: string): Layout | undefined {
    const { keys } = this.shape;
    if (Layout.count >= MAX_LAYOUTS || keys.length >= MAX_KEYS || slice.length > MAX_KEY_LENGTH) return undefined;
    if ((this.extensions?.size ?? 0) >= MAX_BRANCHES) {
      // So that data does not keep names out of the tree for good.
      Layout.count += 1 / 16;
      return undefined;
    }
    if (keys.includes(slice) || !NEEDS_NO_ESCAPE.test(slice)) return undefined;
    // A slice would keep the whole document alive.
    const key = interned(slice);
    const extended = new Layout(this.shape.with(key), key);
    (this.extensions ??= new Map()).set(key, extended);
    Layout.count++;
    return extended;
  }
}
