// The command, and the entries of the threads and processes that any instance starts.

import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { buildParts, lateFilesOf } from './parts.mjs';
import { ascii, common, outdir, root } from './settings.mjs';

// src/cli/launch.ts knows this folder, and the names of the files that these become.
const FOLDER = path.join(outdir, 'command');
const MAIN = 'src/cli/main.ts';
const HELPERS = ['src/workers/thread.ts', 'src/cli/child.ts', 'src/embed/node/spawn/spawned.ts'];
/** These run no Blade code, and each is one file. */
const LONE_WORKERS = {
  http: 'src/workers/http.ts',
  sentinel: 'src/embed/node/spawn/sentinel.ts',
  relay: 'src/tools/debug/debuggee/relay.ts',
  sampler: 'src/tools/profile/worker.ts',
};

/** The form that src/cli/code-cache.ts loads. */
const wrap = (code) => `(function (module, exports, require, __filename, __dirname) {${code}})`;

const packageFile = (name) => `package-${name.replace(/\W+/g, '-')}.js`;

/** Gives the files that went in. */
async function buildCommandParts() {
  const latePackages = new Set();
  const latePackagesApart = {
    name: 'late packages apart',
    setup({ onResolve }) {
      onResolve({ filter: /^[@\w][^:]*$/ }, ({ path: name, kind, importer }) => {
        if (kind !== 'require-call' || !importer.endsWith('.ts')) return undefined;
        latePackages.add(name);
        return { path: `./${packageFile(name)}`, external: true };
      });
    },
  };
  const contents = [MAIN, ...HELPERS].map((file) => `import './${file}';`).join('');
  const { metafile } = await build({
    ...common,
    stdin: { contents, resolveDir: root },
    minify: false,
    write: false,
    metafile: true,
  });
  const entries = [MAIN, ...HELPERS, ...lateFilesOf(metafile)];
  await buildParts({ folder: FOLDER, core: [MAIN], entries, plugins: [latePackagesApart], wrap });
  for (const name of latePackages) {
    const [{ text }] = (await build({ ...common, entryPoints: [name], write: false })).outputFiles;
    fs.writeFileSync(path.join(FOLDER, packageFile(name)), wrap(ascii(text)));
  }
  return Object.keys(metafile.inputs);
}

export async function buildCommand() {
  const launchers = ['blade', 'thread', 'child', 'spawned'].map((out) => ({ in: 'src/cli/launch.ts', out }));
  const [inputs] = await Promise.all([
    buildCommandParts(),
    build({ ...common, entryPoints: LONE_WORKERS }),
    build({ ...common, entryPoints: launchers, banner: { js: '#!/usr/bin/env node' } }),
  ]);
  fs.chmodSync(path.join(outdir, 'blade.js'), 0o755);
  // What `os.exe_path` names on Windows, which would hand a .js file to its own script host.
  fs.writeFileSync(path.join(outdir, 'blade.cmd'), '@node "%~dp0blade.js" %*\r\n');
  return inputs;
}
