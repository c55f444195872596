// Reads a list of pieces of Blade code as JSON, and prints what `to_string` gives for the last expression of each.
// A process of its own lets each run in an empty folder, and on the bundle, which threads need.

import fs from 'node:fs';
import { Blade } from '../../dist/index.js';

const base = process.cwd();
const results = JSON.parse(fs.readFileSync(0, 'utf8')).map((code) => {
  process.chdir(fs.mkdtempSync(`${base}/`));
  const blade = new Blade({ allow: ['files', 'network', 'process', 'threads', 'env', 'ffi'], stdout() {} });
  try {
    return blade.call('to_string', blade.run(code));
  } catch (error) {
    return error.format();
  } finally {
    blade.close();
  }
});
console.log(JSON.stringify(results));
