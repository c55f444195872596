// The command, and the entries of the threads and processes that any instance starts.

import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { ascii, common, outdir, root } from './settings.mjs';

/** In the form that src/cli/code-cache.ts loads. */
async function buildCached(name, options) {
  const [{ text }] = (await build({ ...common, ...options, write: false })).outputFiles;
  fs.writeFileSync(path.join(outdir, name), `(function (module, require, __filename, __dirname) {${ascii(text)}})`);
}

export async function buildCommand() {
  const launchers = ['blade', 'thread', 'child', 'spawned'].map((out) => ({ in: 'src/cli/launch.ts', out }));
  await Promise.all([
    buildCached('cli.js', { entryPoints: ['src/cli/entries.ts'], external: ['chevrotain'] }),
    buildCached('chevrotain.js', { stdin: { contents: "export * from 'chevrotain'", resolveDir: root } }),
    build({ ...common, entryPoints: { http: 'src/workers/http.ts', sentinel: 'src/embed/node/spawn/sentinel.ts' } }),
    build({ ...common, entryPoints: launchers, banner: { js: '#!/usr/bin/env node' } }),
  ]);
  fs.chmodSync(path.join(outdir, 'blade.js'), 0o755);
}
