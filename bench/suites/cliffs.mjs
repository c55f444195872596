// Ordinary programs that defeat a cache or a guess, and so could be slower than on C Blade.

import { besideCBlade } from '../folders.mjs';

export default (options) => besideCBlade('cliffs', [1], options);
