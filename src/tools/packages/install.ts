// `blade --install`: adds what is named to nyssa.json, and then makes .blade/libs agree with that file.

import { posix } from 'node:path';
import { plural } from '../common/outcome';
import { Change } from './change';
import { MANIFEST, type Manifest } from './manifest';
import { dependencyIn, describe, isAny, isProjectItself, isSame, pathFrom, placeIn, type Origin } from './origin';
import { problem } from './problems';
import { BLADE_FOLDER, type Errand, type Project } from './project';
import { describeConflict, resolve, type Conflict } from './resolution';
import { dependenciesOf, Supplier, type Package, type Terms } from './supplier';

function originIn(operand: string, root: string): Origin | undefined {
  const place = placeIn(operand);
  if (place?.kind !== 'path') return place;
  const origin = pathFrom(root, '.', place);
  if (isProjectItself(origin)) throw problem('a project cannot be its own package');
  if (posix.normalize(origin.path).startsWith(`${BLADE_FOLDER}/`))
    throw problem(`${operand} is where packages are installed; move it out of ${BLADE_FOLDER} first`);
  return origin;
}

/** A name without a version asks for the newest, from wherever the package came before. */
async function add(operand: string, manifest: Manifest, root: string, supplier: Supplier): Promise<Manifest> {
  const place = originIn(operand, root);
  if (place !== undefined) {
    const listed = dependenciesOf(manifest, root, root).find(({ origin }) => isSame(origin, place));
    const { name } = await supplier.newest(place, listed?.name);
    return listed === undefined ? manifest.with({ name, origin: place }) : manifest;
  }
  const { name, origin } = dependencyIn(operand);
  if (!isAny(origin)) return manifest.with({ name, origin });
  const listed = dependenciesOf(manifest, root, root).find((dependency) => dependency.name === name)?.origin;
  const staysAsListed = listed !== undefined && (listed.kind !== 'repository' || isAny(listed));
  const { pin } = await supplier.newest(staysAsListed ? listed : origin, name);
  return staysAsListed ? manifest : manifest.with({ name, origin: pin.origin });
}

function isNewTo({ lock, library }: Project, { name, pin }: Package): boolean {
  const before = lock.get(name);
  return before === undefined ? library.manifestOf(name) === undefined : !isSame(before.origin, pin.origin);
}

/** A conflict that nyssa.json settles, or that the project has lived with under nyssa, is only a warning. */
function judge(conflict: Conflict, isAdded: boolean, { progress }: Errand): void {
  const [met] = conflict;
  const wants = describeConflict(conflict);
  if (met.by === undefined || !isAdded)
    return progress.warn(`${describe(met)} is used, though not all want it${wants}`);
  throw problem(`there can be only one ${met.name}; choose it by naming it too, as ${met.name}@VERSION${wants}`);
}

/** Gives what to tell the user. */
export async function install(
  project: Project,
  operands: readonly string[],
  terms: Terms,
  errand: Errand,
): Promise<string[]> {
  const { root, library } = project;
  const supplier = new Supplier(project, terms, errand);
  let { manifest } = project;
  for (const operand of operands) manifest = await add(operand, manifest, root, supplier);
  const { packages, conflicts } = await resolve(dependenciesOf(manifest, root, root), supplier);
  for (const conflict of conflicts) {
    const isAdded = operands.length > 0 && conflict.some(({ by }) => by !== undefined && isNewTo(project, by));
    judge(conflict, isAdded, errand);
  }

  const lock = new Map(packages.filter(({ isUnlocked }) => !isUnlocked).map(({ name, pin }) => [name, pin]));
  const { repository } = terms;
  if (repository !== undefined && packages.some(({ pin }) => pin.repository === repository))
    manifest = manifest.withSource(repository);
  const change = new Change(project, errand);
  for (const name of library.receipts.keys()) if (!lock.has(name)) change.remove(name);
  for (const found of packages) change.add(found);
  await change.make(manifest, lock);
  if (change.summary.length > 0) return change.summary;
  return [packages.length > 0 ? `Up to date: ${plural(packages.length, 'package')}` : `${MANIFEST} lists no packages`];
}
