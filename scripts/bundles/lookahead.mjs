// Runs the parser's analysis of its grammar, so that the bundles need not. See src/parser/lookahead.ts.

import { runInThisContext } from 'node:vm';
import { buildSync } from 'esbuild';

const ANALYSIS = `
  import { saveLookahead } from './src/parser/lookahead';
  import { Parser } from './src/parser/parse';
  export const table = saveLookahead(new Parser({ validate: false }));`;

export function savedLookahead(root) {
  const stdin = { contents: ANALYSIS, resolveDir: root };
  const [{ text }] = buildSync({ stdin, bundle: true, globalName: 'analysis', write: false }).outputFiles;
  return JSON.stringify(runInThisContext(`(() => { ${text}; return analysis.table; })()`));
}
