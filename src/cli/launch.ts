// The executable, and under other names the entry of a thread or a child process.
// It is kept tiny, since it is the one file that cannot come from the code cache.

import { basename, join } from 'node:path';
import { loadCached, type CachedModule } from './code-cache';
import type * as entries from './entries';

/** Chevrotain has a bundle and a cache of its own, since a script that has run before does not need it. */
let chevrotain: CachedModule | undefined;

const bundle = loadCached(join(__dirname, 'cli.js'), (name): unknown =>
  name === 'chevrotain'
    ? (chevrotain ??= loadCached(join(__dirname, 'chevrotain.js'), require)).exports
    : require(name),
);
const { main, HELPERS } = bundle.exports as typeof entries;
const name = basename(__filename, '.js');

if (name in HELPERS) {
  HELPERS[name as keyof typeof HELPERS]();
} else {
  void main(process.argv.slice(2)).then((status) => {
    bundle.save();
    chevrotain?.save();
    process.exit(status);
  });
}
