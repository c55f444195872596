// Gets each package once: from .blade/libs if the locked code is there, or else into a scratch folder.

import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { INDEX, realPathOf } from '../../system/module-files';
import { contentsOf, copy, unpack, type Contents } from './contents';
import { isFile } from './disk';
import { archiveCommit } from './git';
import { LOCK, type Pin } from './lock';
import { MANIFEST, Manifest } from './manifest';
import { checkedName, describe, isAny, isProjectItself, isSame, lastWordOf, pathFrom, spelling } from './origin';
import type { Dependency, GitOrigin, Origin, PathOrigin } from './origin';
import { concerning, problem } from './problems';
import type { Errand, Project } from './project';
import { download, findRelease } from './repository';

export interface Package {
  readonly name: string;
  readonly pin: Pin;
  readonly manifest: Manifest;
  readonly dependencies: readonly Dependency[];
  /** Absent if it is in its place already. */
  readonly staged?: Contents & { readonly folder: string };
}

export interface Terms {
  /** The only repository to ask for what is not locked. */
  readonly repository: string | undefined;
  /** Whether to take the newest of all that nyssa.json leaves open. */
  readonly updatesAll: boolean;
}

type Provenance = Omit<Pin, 'needs' | 'checksum'>;

const keyOf = ({ name, origin }: Dependency): string => `${name} ${origin.kind} ${spelling(origin)}`;

const isSameRelease = (a: Pin, b: Pin): boolean =>
  a.origin.kind === 'git' ? a.commit === b.commit : isSame(a.origin, b.origin);

/** With paths as the project spells them. `base` is absent for a package from afar, which may name none. */
export function dependenciesOf(manifest: Manifest, root: string, base: string | undefined): Dependency[] {
  const placed = manifest.dependencies.map(({ name, origin }) => {
    if (origin.kind !== 'path') return { name, origin };
    if (base === undefined) throw problem(`it wants ${describe({ name, origin })}, but only a folder may name a path`);
    return { name, origin: pathFrom(root, base, origin) };
  });
  return placed.filter(({ origin }) => !isProjectItself(origin));
}

export class Supplier {
  private readonly known = new Map<string, Package>();

  constructor(
    private readonly project: Project,
    private readonly terms: Terms,
    private readonly errand: Errand,
  ) {}

  /** As the lock has it, where that will do. */
  async get(wanted: Dependency): Promise<Package> {
    return this.known.get(keyOf(wanted)) ?? this.remember(wanted.origin, await this.obtain(wanted));
  }

  /** Whatever the lock says. Without a name, the package gives its own. */
  async newest(origin: Origin, name: string | undefined): Promise<Package> {
    return this.remember(origin, await this.fetch(origin, name));
  }

  private remember(origin: Origin, found: Package): Package {
    for (const spelt of [origin, found.pin.origin]) this.known.set(keyOf({ name: found.name, origin: spelt }), found);
    return found;
  }

  private async obtain({ name, origin }: Dependency): Promise<Package> {
    const { lock, library } = this.project;
    const pin = lock.get(name);
    const isOpen = isAny(origin) || origin.kind === 'git';
    if (origin.kind === 'path' || (isOpen && this.terms.updatesAll)) return this.fetch(origin, name);
    if (pin?.origin.kind === origin.kind && (isAny(origin) || isSame(pin.origin, origin))) {
      if (!library.holds(name, pin.checksum, this.errand.runsScripts)) return this.fetch(pin.origin, name, pin.commit);
      return this.packageOf(name, Manifest.in(library.folderOf(name)), pin, pin.checksum);
    }
    // What nyssa installed stays at its version.
    const version = isAny(origin) && pin === undefined ? library.manifestOf(name)?.text('version') : undefined;
    return this.fetch(version === undefined ? origin : { kind: 'repository', version }, name);
  }

  private async fetch(origin: Origin, given: string | undefined, commit?: string): Promise<Package> {
    const title = given === undefined ? spelling(origin) : describe({ name: given, origin });
    const folder = this.project.scratch();
    try {
      if (origin.kind !== 'path') this.errand.progress.step(`Fetching ${title}`);
      const [provenance, leftOut] = await this.stage(origin, given ?? '', commit, folder);
      if (leftOut.length > 0) this.errand.progress.warn(`${title}: links are left out: ${leftOut.join(', ')}`);
      const [manifest, contents] = [Manifest.in(folder), contentsOf(folder)];
      const name = given ?? this.nameOf(manifest, origin);
      const found = this.packageOf(name, manifest, provenance, origin.kind === 'path' ? undefined : contents.checksum);
      this.checkAgainstLock(found);
      this.checkIsPackage(folder);
      return { ...found, staged: { ...contents, folder } };
    } catch (error) {
      throw concerning(title, error);
    }
  }

  private async stage(
    origin: Origin,
    name: string,
    commit: string | undefined,
    folder: string,
  ): Promise<[Provenance, leftOut: string[]]> {
    if (origin.kind === 'path') return [{ origin }, this.stagePath(origin, folder)];
    const archive = this.project.scratch();
    const provenance = await (origin.kind === 'git'
      ? this.archiveFromGit(origin, commit, archive)
      : this.archiveFromRepository(name, origin.version, archive));
    return [provenance, unpack(archive, folder)];
  }

  private stagePath({ path }: PathOrigin, folder: string): string[] {
    const source = realPathOf(resolve(this.project.root, path));
    if (!fs.existsSync(source)) throw problem('there is no such file or folder');
    if (isFile(source)) return unpack(source, folder);
    this.checkIsPackage(source);
    return copy(source, folder, this.project.root);
  }

  private async archiveFromGit(origin: GitOrigin, commit: string | undefined, archive: string): Promise<Provenance> {
    return { origin, commit: await archiveCommit(origin, commit, archive, this.errand) };
  }

  /** The repository that gave the package before is asked first, as long as nyssa.json lists it. */
  private async archiveFromRepository(name: string, wanted: string | undefined, archive: string): Promise<Provenance> {
    const { manifest, lock } = this.project;
    const former = manifest.sources.filter((url) => url === lock.get(name)?.repository);
    const order =
      this.terms.repository === undefined ? [...former, ...manifest.sources] : [this.terms.repository, ...former];
    const release = await findRelease([...new Set(order)], name, wanted, this.errand);
    await download(release, archive, this.errand);
    const { version, repository } = release;
    return { origin: { kind: 'repository', version }, version, repository };
  }

  private nameOf(manifest: Manifest, origin: Origin): string {
    return checkedName(manifest.text('name') ?? (origin.kind === 'repository' ? '' : lastWordOf(origin)));
  }

  private packageOf(name: string, manifest: Manifest, provenance: Provenance, checksum: string | undefined): Package {
    const { root } = this.project;
    const { origin, version = manifest.text('version') } = provenance;
    const isFolder = origin.kind === 'path' && !isFile(resolve(root, origin.path));
    const dependencies = dependenciesOf(manifest, root, isFolder ? resolve(root, origin.path) : undefined);
    const needs = dependencies.map((dependency) => dependency.name);
    return { name, manifest, dependencies, pin: { ...provenance, version, checksum, needs } };
  }

  private checkIsPackage(folder: string): void {
    if (![MANIFEST, INDEX].some((file) => isFile(join(folder, file))))
      throw problem(`it is not a package: it has neither ${MANIFEST} nor ${INDEX}`);
  }

  private checkAgainstLock({ name, pin }: Package): void {
    const locked = this.project.lock.get(name);
    if (locked === undefined || !isSameRelease(pin, locked) || pin.checksum === locked.checksum) return;
    const sums = `\n  locked:  ${locked.checksum ?? ''}\n  fetched: ${pin.checksum ?? ''}`;
    throw problem(`its checksum is not the one in ${LOCK}; if you trust the new code, delete its entry there${sums}`);
  }
}
