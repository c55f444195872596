// The part of the library that needs nothing from Node. Some files only add to a table that another has begun.

import './conversions';
import './list-callbacks';
import './string-patterns';

export { bytesMethods } from './bytes';
export { dictMethods } from './dict';
export { globals } from './globals';
export { listMethods } from './list';
export { rangeMethods } from './range';
export { stringMethods } from './string';
