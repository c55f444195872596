// Bundles the package into dist/. `--types` adds the declaration files, and `--readable` keeps names for a profiler.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { mendGitInstall } from './git-install.mjs';
import { LICENCES_FILE, licencesOf } from './licences.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);
const { values } = parseArgs({ options: { types: { type: 'boolean' }, readable: { type: 'boolean' } } });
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
  minify: !values.readable,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: 'warning',
  footer: {
    js: `/*! blade-ts (MIT). For Chevrotain (Apache-2.0) and any other code bundled here, see ${LICENCES_FILE} */`,
  },
};

/** In the form that src/cli/code-cache.ts loads. */
function buildCached(name, options) {
  const [{ text }] = buildSync({ ...common, ...options, write: false }).outputFiles;
  // esbuild escapes other characters in strings, but not in regular expressions.
  const ascii = text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  fs.writeFileSync(path.join(outdir, name), `(function (module, require, __filename, __dirname) {${ascii}})`);
}

// A host sees the names of classes, when it logs a value or an error.
const keepingNames = { minify: false, minifyWhitespace: !values.readable };
const { metafile } = buildSync({ ...common, ...keepingNames, entryPoints: { index: 'src/index.ts' }, metafile: true });
buildCached('cli.js', { entryPoints: ['src/cli/entries.ts'], external: ['koffi', 'chevrotain'] });
buildCached('chevrotain.js', { stdin: { contents: "export * from 'chevrotain'", resolveDir: root } });
buildSync({
  ...common,
  entryPoints: { http: 'src/workers/http.ts', sentinel: 'src/embed/node/spawn/sentinel.ts' },
});
const launchers = ['blade', 'thread', 'child', 'spawned'].map((out) => ({ in: 'src/cli/launch.ts', out }));
buildSync({ ...common, entryPoints: launchers, banner: { js: '#!/usr/bin/env node' } });

fs.chmodSync(path.join(outdir, 'blade.js'), 0o755);
fs.writeFileSync(path.join(outdir, LICENCES_FILE), licencesOf(root, Object.keys(metafile.inputs)));

if (values.types) {
  const { writeDeclarations } = await import('./declarations.mjs');
  writeDeclarations(path.join(root, 'src'), path.join(outdir, 'types'));
}
