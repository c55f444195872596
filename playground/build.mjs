// Builds the playground from the package in dist/, as one page that needs no server: playground/dist/index.html.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { LICENCES_FILE, licencesOf } from '../scripts/licences.mjs';

/** Those that need nothing from a system. The page opens with the first. */
const EXAMPLES = ['orders', 'hello', 'life', 'mandelbrot'];

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = path.resolve(process.argv[2] ?? path.join(here, 'dist'));
const read = (file) => fs.readFileSync(path.join(here, file), 'utf8');

function bundle(entry, define) {
  const options = { absWorkingDir: here, bundle: true, minify: true, metafile: true, write: false };
  const { outputFiles, metafile } = buildSync({ ...options, entryPoints: [entry], define });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

const examples = Object.fromEntries(EXAMPLES.map((name) => [name, read(`../examples/${name}.b`)]));
const page = bundle('page.ts', {
  EXAMPLES: JSON.stringify(examples),
  WORKER_CODE: JSON.stringify(bundle('worker.ts').code),
});
const licences = `${read(`../dist/${LICENCES_FILE}`)}\n${licencesOf(here, page.inputs)}`;

// esbuild has escaped `</script`. A `<!--` would also change how the browser looks for the script's end.
const pieces = {
  style: `<style>${read('style.css')}</style>`,
  script: `<script>${page.code.replaceAll('<!--', '\\x3c!--')}</script>`,
  licences: licences.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`),
};
const file = path.join(outdir, 'index.html');
fs.mkdirSync(outdir, { recursive: true });
fs.writeFileSync(
  file,
  read('index.html').replace(/<!-- (style|script|licences) -->/g, (_, name) => pieces[name]),
);
console.log(file);
