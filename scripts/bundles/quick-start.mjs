// Two plugins, each of which takes a millisecond or two from every start.

import fs from 'node:fs';

const TABLE_STEP = 'tracer("initCharCodeToOptimizedIndexMap", () => {';

/** Chevrotain's lexer fills a table of 65,536 entries even in `safeMode`, which never reads it. */
export const noUnusedTable = {
  name: 'no unused table',
  setup({ onLoad }) {
    onLoad({ filter: /chevrotain.lib.src.scan.lexer\.js$/ }, ({ path }) => {
      const source = fs.readFileSync(path, 'utf8');
      if (!source.includes(TABLE_STEP)) throw new Error(`${path} no longer fills its table as it did`);
      return { contents: source.replace(TABLE_STEP, `if (!options.safeMode) ${TABLE_STEP}`) };
    });
  },
};

/** For each file that imports a module of Node's, esbuild copies all its members. These two are imported everywhere. */
export const sharedBuiltins = {
  name: 'shared builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|path)$/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'shared' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'shared' }, ({ path }) => {
      const names = Object.keys(process.getBuiltinModule(path));
      const members = names.map((name) => `export const ${name} = /* @__PURE__ */ (() => builtin.${name})();`);
      return {
        contents: [`const builtin = process.getBuiltinModule('${path}');`, 'export default builtin;', ...members].join(
          '\n',
        ),
      };
    });
  },
};
