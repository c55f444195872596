// Reading the words that an instance of a library class keeps in its field `_ptr`.

import type { ClassSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import type { Instance } from '../vm/values/class';
import { Words } from './words';

export function notConstructed({ name }: ClassSpec): Fault {
  return new Fault(
    'TypeError',
    `this ${name} has not been constructed`,
    'the constructor of a subclass must call parent(...)',
  );
}

/** The class's constructor must make them with its name. */
export function wordsReader(of: ClassSpec): (self: Instance) => Words {
  return ({ $_ptr: words }) => {
    if (!(words instanceof Words) || words.owner !== of.name) throw notConstructed(of);
    return words;
  };
}
