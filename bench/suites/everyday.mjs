// What people write scripts for: text, records, templates and JSON.

import { besideTwins } from '../folders.mjs';

export default (options) => besideTwins('everyday', options);
