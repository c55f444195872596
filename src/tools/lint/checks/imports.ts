// Imports that are missing or cyclic, and names that a module does not have.

import { basename } from 'node:path';
import { library } from '../../../library';
import type * as ast from '../../../parser/ast';
import { hintForModule } from '../../../vm/hints';
import type { Program } from '../../analysis/program';
import { SourceFile } from '../../analysis/source-file';
import type { Check, Context } from '../finding';
import { checkModuleMember } from './members';

/** The files that imports lead through from one file to another. */
function wayBetween(program: Program, from: SourceFile, to: SourceFile): SourceFile[] | undefined {
  const importers = new Map<SourceFile, SourceFile | undefined>([[from, undefined]]);
  for (const [file] of importers)
    for (const next of program.filesImportedBy(file)) if (!importers.has(next)) importers.set(next, file);
  if (!importers.has(to)) return undefined;
  const way: SourceFile[] = [];
  for (let file: SourceFile | undefined = to; file; file = importers.get(file)) way.unshift(file);
  return way;
}

function reportMissing({ file, program, error, warn }: Context, path: ast.Name): void {
  const found = program.locator.locate(path.name, file.path);
  if (found !== undefined) return warn('import', path, `${basename(found)} cannot be read, or is too large to check`);
  const message = `module not found: ${path.name}`;
  if (path.name.startsWith('_'))
    return warn('import', path, message, "C Blade's native modules are not part of blade-ts");
  const candidates = [...library.moduleNames, ...program.locator.alternatives(path.name, file.path)];
  error('import', path, message, hintForModule(path.name, candidates));
}

export const checkImports: Check = (context) => {
  const { file, program, error } = context;
  for (const node of file.imports) {
    const module = program.moduleOf(node, file);
    if (module === undefined) {
      reportMissing(context, node.path);
      continue;
    }
    const cycle = module instanceof SourceFile ? wayBetween(program, module, file) : undefined;
    if (cycle)
      error('import', node.path, `cyclic import: ${[file, ...cycle].map(({ path }) => basename(path)).join(' -> ')}`);
    for (const name of typeof node.selection === 'object' ? node.selection : [])
      checkModuleMember(context, { kind: 'module', module, name: node.name.name }, name);
  }
};
