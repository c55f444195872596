// Names that nothing declares, or that are used before their declaration has run.

import { excerpt, lineAt } from '../../../lexer/source';
import { library } from '../../../library';
import { hintForAssignment, hintForName } from '../../../vm/hints';
import { OWN_PATH, ROOT_PATH } from '../../../vm/modules';
import type { Mention } from '../../analysis/definition';
import { assignmentTo, isAt, loopAround, type Site } from '../../analysis/tree';
import type { Check, Context } from '../finding';

/** Each takes a search of all the names, and after this many the reader has got the idea. */
const MOST_HINTS = 20;

function hintFor({ file, program }: Context, { name, site }: Mention): string | undefined {
  const laterLocal = [...file.locals.keys()].find(
    ({ declaration, extent }) =>
      declaration.name === name.name && extent.start < name.start && name.end < declaration.start,
  );
  if (laterLocal) return `it is declared only later, on line ${lineAt(file.source, laterLocal.declaration.start)}`;
  const locals = file.localsAt(name.start).map((local) => local.name);
  const known = [...locals, ...program.namesOf(file).meanings.keys(), ...program.builtinsFor(file).keys()];
  if (assignmentTo(site)) return hintForAssignment(name.name, known);
  return hintForName(name.name, known, {
    line: excerpt({ source: file.source, span: name }),
    moduleNames: library.moduleNames,
  });
}

/** Top-level code runs in order, and nothing is hoisted. */
function comesTooEarly({ name, site, definition }: Mention): boolean {
  const isLater = ({ site: declaring }: { site: Site }): boolean => {
    const { node } = declaring;
    const ready = node.kind === 'var' ? node.declarators.find((one) => one.name.name === name.name) : undefined;
    return declaring.within === undefined && name.start < (ready ? (ready.value ?? ready.name).end : node.start);
  };
  return site.within === undefined && definition?.declarations.every(isLater) === true && !loopAround(site);
}

export const checkUndefined: Check = (context) => {
  const { file, program, surroundings, error } = context;
  const [starred, builtins] = [program.starredIn(file), program.builtinsFor(file)];
  if (starred.isOpen) return;
  let hints = 0;
  for (const mention of file.mentions) {
    const { name, site, definition } = mention;
    if (!isAt(site, 'name') || definition === undefined || definition.home.local) continue;
    const { first } = definition;
    if (first !== undefined && !comesTooEarly(mention)) continue;
    if (starred.meanings.has(name.name) || [OWN_PATH, ROOT_PATH].includes(name.name)) continue;
    // A built-in can be read, but not assigned.
    if (!assignmentTo(site) && (builtins.has(name.name) || surroundings.mayBeGlobal(name.name, file))) continue;
    const complaint = `'${name.name}' is ${first ? 'used before it is declared' : 'undefined'}`;
    if (first) error('undefined', name, complaint, `see line ${lineAt(file.source, first.name.start)}`);
    else error('undefined', name, complaint, hints++ < MOST_HINTS ? hintFor(context, mention) : undefined);
  }
};
