// Names that are declared and never read. A module's public names are for others to read, and so do not count.

import { basename } from 'node:path';
import { INDEX } from '../../../system/module-files';
import type { Declaration, DeclarationKind } from '../../analysis/definition';
import { SourceFile } from '../../analysis/source-file';
import { holds, isAt, type Site } from '../../analysis/tree';
import type { Check, Context } from '../finding';

/** Parameters, loop variables and errors are often there because the syntax or a caller wants them. */
const NOUNS: Readonly<Partial<Record<DeclarationKind, string>>> = {
  variable: 'the variable',
  function: 'the function',
  class: 'the class',
  module: 'the module',
  import: 'the import',
};

/** It prints, or calls a function by name, as soon as it is run. */
function actsAtOnce({ sites }: SourceFile): boolean {
  const acts = (site: Site): boolean =>
    isAt(site, 'echo') || (isAt(site, 'call') && site.node.callee.kind === 'name' && isAt(site.parent, 'expression'));
  return sites.some((site) => site.within === undefined && acts(site));
}

/** An extension works by being declared, and a file may be imported for what it does. */
function isUsefulUnread({ file, program }: Context, { kind, site }: Declaration): boolean {
  if (isAt(site, 'class')) return site.node.extending !== undefined;
  const module = kind === 'module' && isAt(site, 'import') ? program.moduleOf(site.node, file) : undefined;
  const onlyDeclares = ({ body }: SourceFile): boolean =>
    body.every((node) => ['var', 'def'].includes(node.kind) || (node.kind === 'class' && !node.extending));
  return module instanceof SourceFile && !onlyDeclares(module);
}

export const checkUnused: Check = (context) => {
  const { file, surroundings, warn } = context;
  const isIndex = basename(file.path) === INDEX;
  let isScript: boolean | undefined;
  const isForOthers = ({ site: { node } }: Declaration): boolean => {
    const passesNothingOn = node.kind === 'import' && !node.path.name.startsWith('.') && !node.selection && !isIndex;
    return !passesNothingOn && !(isScript ??= actsAtOnce(file) && !surroundings.isImported(file));
  };
  for (const { first, reads, name, home, assignments } of [...file.locals.values(), ...file.globals.values()]) {
    const noun = first && NOUNS[first.kind];
    if (noun === undefined || first === undefined || name.startsWith('_')) continue;
    // A function that only calls itself is still unused.
    if (reads.some(({ node }) => first.kind !== 'function' || !holds(first.site.node, node.start))) continue;
    if ((!home.local && isForOthers(first)) || isUsefulUnread(context, first)) continue;
    warn('unused', first.name, `${noun} '${name}' is never ${assignments.length > 0 ? 'read' : 'used'}`);
  }
};
