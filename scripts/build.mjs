// Bundles the package into dist/. `--types` adds the declaration files.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { mendGitInstall } from './git-install.mjs';
import { LICENCES_FILE, licencesOf } from './licences.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);
const { values } = parseArgs({ options: { types: { type: 'boolean' } } });
const outdir = path.join(root, 'dist');

mendGitInstall(root);

const { buildSync } = require('esbuild');
const common = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['koffi'],
  logLevel: 'warning',
  footer: {
    js: `/*! blade-ts (MIT). For Chevrotain (Apache-2.0) and any other code bundled here, see ${LICENCES_FILE} */`,
  },
};

const { metafile } = buildSync({
  ...common,
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
  metafile: true,
});
buildSync({ ...common, entryPoints: { thread: 'src/stdlib/thread/worker.ts', child: 'src/cli/child.ts' } });
buildSync({ ...common, entryPoints: { http: 'src/stdlib/http/server/worker.ts' } });
buildSync({ ...common, entryPoints: { blade: 'src/cli/launch.ts' }, banner: { js: '#!/usr/bin/env node' } });
buildSync({ ...common, entryPoints: ['src/embed/spawn/spawned.ts', 'src/embed/spawn/sentinel.ts'] });
fs.chmodSync(path.join(outdir, 'blade.js'), 0o755);
fs.writeFileSync(path.join(outdir, LICENCES_FILE), licencesOf(root, Object.keys(metafile.inputs)));

if (values.types) {
  const { writeDeclarations } = await import('./declarations.mjs');
  writeDeclarations(path.join(root, 'src'), path.join(outdir, 'types'));
}
