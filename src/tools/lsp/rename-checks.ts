// The ways in which a new name could change what a program does. Each check refuses with its reason.

import { basename } from 'node:path';
import { lineAt, type Span } from '../../lexer/source';
import { BUILTIN_TYPES } from '../../vm/values/value';
import type { Definition, Mention, UserClass } from '../analysis/definition';
import type { Inference } from '../analysis/inference';
import { ofType } from '../analysis/shape';
import type { SourceFile } from '../analysis/source-file';
import { holds, isAt, isCallee, isSelf } from '../analysis/tree';
import { libraryClassesIn } from './candidates';
import { refuse } from './project';
import { familyOf, type Reference } from './references';

export interface Renaming {
  readonly inference: Inference;
  readonly target: Definition;
  readonly newName: string;
  /** Where the target could be named. */
  readonly files: readonly SourceFile[];
  readonly references: readonly Reference[];
  /** Those of the references whose object is not known. */
  readonly doubtful: readonly Reference[];
}

const placeOf = ({ path, source }: SourceFile, { start }: Span): string => `${basename(path)}:${lineAt(source, start)}`;

function checkSyntax({ files, target }: Renaming): void {
  const broken = files.find(({ mistakes, source }) => mistakes.length > 0 && source.text.includes(target.name));
  if (broken) refuse(`mend the syntax error at ${placeOf(broken, broken.mistakes[0].place.span)} first`);
}

/** A member of an unknown object is taken to be the target only if nothing else has a member or a key of that name. */
function checkDoubts({ inference, target, files, doubtful }: Renaming): void {
  if (doubtful.length === 0) return;
  const { name } = target;
  const isOther = (other: Definition | undefined): boolean =>
    other !== undefined && familyOf(inference, other) !== target;
  const hasNamesake = (file: SourceFile): boolean =>
    [...file.classes.values()].some(({ members }) => isOther(members.get(name))) ||
    file.sites.some(({ node }) => node.kind === 'literal' && node.value === name) ||
    libraryClassesIn(inference.program, file).some((of) => inference.members.find({ kind: 'instance', of }, name));
  if (BUILTIN_TYPES.some((type) => inference.members.find(ofType(type), name)) || files.some(hasNamesake))
    refuse(`cannot tell whether '${name}' at ${placeOf(doubtful[0].file, doubtful[0].name)} is this member`);
}

/** The new name must not be a member of the class, of an ancestor or of a descendant. */
function checkFamily({ inference: { members }, files, newName }: Renaming, owner: UserClass): void {
  const family = files
    .flatMap(({ classes }) => [...classes.values()])
    .filter((of) => members.lineage(of).classes.includes(owner));
  const taken = family.find(
    (of) => members.find({ kind: 'instance', of }, newName) ?? members.find({ kind: 'class', of }, newName),
  );
  if (taken ?? owner.name === newName) refuse(`${(taken ?? owner).name} has a member '${newName}' already`);
}

/** A variable of the new name must not hide the target, nor be hidden by it. */
function checkScopes({ inference: { program }, target, newName, files, references }: Renaming): void {
  for (const file of files) {
    const uses = references.filter((reference) => reference.file === file && reference.definition);
    const isVisible = program.originOf(program.namesOf(file).meanings.get(target.name)) === target;
    const clashes = ({ name, definition }: Mention): boolean => {
      if (name.name !== newName || definition === undefined || definition.home.class) return false;
      const [theirs, ours] = [definition.home.local?.extent, target.home.local?.extent];
      if (theirs) return uses.some((use) => holds(theirs, use.name.start));
      return ours ? holds(ours, name.start) : isVisible;
    };
    const clashing = file.mentions.find(clashes);
    if (clashing) refuse(`'${newName}' is in use already, at ${placeOf(file, clashing.name)}`);
  }
}

/** A method that has the name of its class is its constructor. */
function checkConstructor({ inference, target, newName }: Renaming): void {
  const shape = target.first?.kind === 'class' ? inference.shapeOfMeaning(target) : undefined;
  if (shape?.kind === 'class' && inference.members.find({ ...shape, kind: 'instance' }, newName))
    refuse(`${target.name} has a member '${newName}', which would become its constructor`);
}

function checkPrivacy({ target, references, newName }: Renaming): void {
  if (!newName.startsWith('_') || target.name.startsWith('_')) return;
  const isOutside = ({ file, site }: Reference): boolean =>
    isAt(site, 'member') ? !isSelf(site.node.object) : !target.home.class && file !== target.file;
  const outside = references.find(isOutside);
  if (outside) refuse(`'${newName}' would be private, but is used at ${placeOf(outside.file, outside.name)}`);
}

/** A call of a module runs its member of the same name, so neither can be renamed alone. */
function checkModuleCalls({ inference, target, files }: Renaming): void {
  for (const file of files) {
    for (const mention of file.mentions.filter(({ name, site }) => name.name === target.name && isCallee(site))) {
      const meaning = inference.meaningOf(file, mention);
      const shape = inference.shapeOfMeaning(meaning);
      if (shape?.kind === 'module' && [meaning, inference.members.find(shape, shape.name)].includes(target))
        refuse(`the module is called by this name at ${placeOf(file, mention.name)}`);
    }
  }
}

export function checkRenaming(renaming: Renaming): void {
  checkSyntax(renaming);
  checkDoubts(renaming);
  const owner = renaming.target.home.class;
  if (owner) checkFamily(renaming, owner);
  else checkScopes(renaming);
  checkConstructor(renaming);
  checkPrivacy(renaming);
  checkModuleCalls(renaming);
}
