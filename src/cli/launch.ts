// The executable. It is kept tiny, since it is the one file that cannot come from the code cache.

import { join } from 'node:path';
import { loadCached } from './code-cache';
import type * as cli from './main';

const bundle = loadCached(join(__dirname, 'cli.js'), require);

void (bundle.exports as typeof cli).main(process.argv.slice(2)).then((status) => {
  bundle.save();
  process.exit(status);
});
