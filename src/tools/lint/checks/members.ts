// Members that are missing or private.

import type * as ast from '../../../parser/ast';
import { ClassSpec, ModuleSpec } from '../../../vm/declare/specs';
import { hintForMethod, hintForModuleMember } from '../../../vm/hints';
import { didYouMean } from '../../../vm/suggest';
import { Definition } from '../../analysis/definition';
import type { ClassShape, ModuleShape, TypeShape } from '../../analysis/shape';
import { assignmentTo, isAt, isCallee, isSelf, type Site, type SiteOf } from '../../analysis/tree';
import type { Check, Context } from '../finding';

/** Tells whether the module is known to have it. */
export function checkModuleMember(
  { program, error }: Context,
  { module, name: alias }: ModuleShape,
  member: ast.Name,
): boolean {
  const { meanings, isOpen } = program.namesOf(module);
  const { name } = member;
  if (meanings.has(name)) return true;
  if (isOpen) return false;
  const hint = hintForModuleMember(module instanceof ModuleSpec ? module.name : '', name, meanings.keys());
  error('member', member, `module ${alias} does not define '${name}'`, hint);
  return false;
}

function inModule(context: Context, owner: ModuleShape, site: SiteOf<'member'>): void {
  const { member } = site.node;
  if (assignmentTo(site))
    context.error(
      'member',
      member,
      "a module's member cannot be assigned",
      `write ${owner.name}['${member.name}'] = ...`,
    );
  else if (checkModuleMember(context, owner, member) && member.name.startsWith('_'))
    context.error('member', member, `'${member.name}' is private to module ${owner.name}`);
}

function inType({ inference, error, warn }: Context, owner: TypeShape, site: SiteOf<'member'>): void {
  const { member } = site.node;
  if (owner.type === 'dict') return;
  if (inference.members.find(owner, member.name) === undefined) {
    const hint = hintForMethod(owner.type, member.name, inference.members.names(owner));
    error('member', member, `a ${owner.type} has no method '${member.name}'`, hint);
  } else if (['binary', 'echo', 'interpolation', 'expression'].includes(site.parent?.node.kind ?? '')) {
    warn('trap', member, `the method ${member.name} is not called`, `write ${member.name}()`);
  }
}

/** Any code may add a field to an instance or a class, so this is only ever a warning. */
function inClass(
  { file, inference, surroundings, warn }: Context,
  owner: ClassShape,
  member: ast.Name,
  site: Site,
): void {
  const { name } = member;
  const { members } = inference;
  if (assignmentTo(site) || members.find(owner, name) || surroundings.mayBeMember(name, file)) return;
  const { classes, isWhole } = members.lineage(owner.of);
  // Native code sets fields that it does not declare.
  const isNative = classes.some((of) => of instanceof ClassSpec);
  if (!isWhole || (isNative && !isCallee(site)) || members.find({ ...owner, kind: 'instance' }, name)) return;
  warn('member', member, `${owner.of.name} has no member '${name}'`, didYouMean(name, members.names(owner)));
}

function checkPrivacy({ inference, error }: Context, owner: ClassShape, site: SiteOf<'member'>): void {
  const { member, object } = site.node;
  if (!member.name.startsWith('_') || isSelf(object) || assignmentTo(site)) return;
  const found = inference.members.find(owner, member.name);
  // A function in a private field can be called from anywhere.
  if (found instanceof Definition && (found.first?.kind === 'method' || !isCallee(site)))
    error('member', member, `'${member.name}' is private to ${owner.of.name}`, 'it can be used only through self');
}

export const checkMembers: Check = (context) => {
  const { file, inference } = context;
  for (const { name, site, definition } of file.mentions) {
    const owner = definition === undefined ? inference.ownerAt(file, site) : undefined;
    if (owner?.kind === 'class' || owner?.kind === 'instance') {
      inClass(context, owner, name, site);
      if (isAt(site, 'member')) checkPrivacy(context, owner, site);
    } else if (isAt(site, 'member')) {
      if (owner?.kind === 'module') inModule(context, owner, site);
      if (owner?.kind === 'type') inType(context, owner, site);
    }
  }
};
