// Twenty small programs in as many styles, at two sizes.

import { besideCBlade } from '../folders.mjs';

export default (options) => besideCBlade('styles', [1, 4], options);
