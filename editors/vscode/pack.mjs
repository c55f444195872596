// Builds the extension and packs it, as blade-ts.vsix or at the path given.

import { execSync, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { LICENCES_FILE, licencesOf } from '../../scripts/licences.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const [root, dist] = [path.join(here, '../..'), path.join(here, 'dist')];
const target = path.resolve(process.argv[2] ?? 'blade-ts.vsix');

function bundle(name, outdir) {
  const entryPoints = [path.join(here, `${name}.ts`)];
  const settings = { bundle: true, platform: 'node', minify: true, metafile: true, external: ['vscode', 'koffi'] };
  return buildSync({ ...settings, absWorkingDir: root, entryPoints, outdir }).metafile;
}

fs.rmSync(dist, { recursive: true, force: true });
bundle('grammar', dist);
const { grammar } = createRequire(import.meta.url)('./dist/grammar.js');
fs.rmSync(path.join(dist, 'grammar.js'));
fs.writeFileSync(path.join(dist, 'blade.tmLanguage.json'), JSON.stringify(grammar, null, 2));
const { inputs } = bundle('extension', dist);
fs.writeFileSync(path.join(dist, LICENCES_FILE), licencesOf(root, Object.keys(inputs)));
fs.copyFileSync(path.join(root, 'LICENSE'), path.join(dist, 'LICENSE.txt'));

// The packer is large, so it is installed here, and only when it is needed.
const vsce = path.join(here, 'node_modules/@vscode/vsce/vsce');
if (!fs.existsSync(vsce)) execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: here, stdio: 'inherit' });
const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--out', target];
execFileSync(process.execPath, [vsce, 'package', ...flags], { cwd: here, stdio: 'inherit' });
