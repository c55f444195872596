// Writes docs/reference, or only the pages named.

import { buildSync } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';

const outfile = 'dist/reference.js';
buildSync({ entryPoints: ['scripts/reference.ts'], outfile, bundle: true, platform: 'node', external: ['koffi'] });
const pages = createRequire(import.meta.url)(`../${outfile}`).referencePages();
fs.rmSync(outfile);

const named = process.argv.slice(2).map((name) => `${name}.md`);
for (const [file, text] of pages) {
  if (named.length === 0 || named.includes(file)) fs.writeFileSync(`docs/reference/${file}`, text);
}
