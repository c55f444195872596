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
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const next of program.filesImportedBy(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

function reportMissing({ file, program, error, warn }: Context, path: ast.Name): void {
  const message = `module not found: ${path.name}`;
  if (path.name.startsWith('_'))
    return warn('import', path, message, "C Blade's native modules are not part of blade-ts");
  const candidates = [...library.moduleNames, ...program.workspace.alternatives(path.name, file.path)];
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
