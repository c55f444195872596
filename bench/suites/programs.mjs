// Computing: loops, calls and arithmetic.

import { besideTwins } from '../folders.mjs';

export default (options) => besideTwins('programs', options);
