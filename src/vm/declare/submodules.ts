import { ModuleSpec } from './specs';

/** In C Blade a module is a folder, and programs import some of its members from the file that declares them. */
export function submodule(parent: ModuleSpec, name: string, members: readonly string[]): ModuleSpec {
  const home = new ModuleSpec(`${parent.name}.${name}`, { ...parent.declaration, doc: `Part of \`${parent.name}\`.` });
  for (const [member, spec] of parent.members) if (members.includes(member)) home.include(member, spec);
  return home;
}
