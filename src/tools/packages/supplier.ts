// Gets each package once: from .blade/libs if the right code is there, or else from its origin, checked against the lock.

import { resolve } from 'node:path';
import { Fault } from '../../vm/errors';
import type { Staged } from './contents';
import { isFile } from './disk';
import { LOCK, type Pin } from './lock';
import { Manifest } from './manifest';
import { checkedName, describe, isAny, isProjectItself, isSame, lastWordOf, pathFrom, spelling } from './origin';
import type { Dependency, Origin } from './origin';
import { concerning, problem } from './problems';
import type { Errand, Project } from './project';
import { Stage, type Order, type Provenance } from './staging';

export interface Package {
  readonly name: string;
  readonly pin: Pin;
  readonly manifest: Manifest;
  readonly dependencies: readonly Dependency[];
  /** Absent if it is in its place already. */
  readonly staged?: Staged;
  /** Used as it was found in .blade/libs, though no repository vouches for it. */
  readonly isUnlocked?: boolean;
}

export interface Terms {
  /** The only repository to ask for what is not locked. */
  readonly repository: string | undefined;
  /** Whether to take the newest of all that nyssa.json leaves open. */
  readonly updatesAll: boolean;
}

const keyOf = ({ name, origin }: Dependency): string => `${name} ${origin.kind} ${spelling(origin)}`;

function checkAgainst(locked: Pin | undefined, pin: Pin): void {
  if (locked === undefined || pin.checksum === locked.checksum) return;
  if (pin.origin.kind === 'git' ? pin.commit !== locked.commit : !isSame(pin.origin, locked.origin)) return;
  const sums = `\n  locked:  ${locked.checksum ?? ''}\n  fetched: ${pin.checksum ?? ''}`;
  throw problem(`its checksum is not the one in ${LOCK}; if you trust the new code, delete its entry there${sums}`);
}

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
  private readonly stage: Stage;

  constructor(
    private readonly project: Project,
    private readonly terms: Terms,
    private readonly errand: Errand,
  ) {
    this.stage = new Stage(project, terms.repository, errand);
  }

  /** As the lock has it, where that will do. */
  async get(wanted: Dependency): Promise<Package> {
    return this.known.get(keyOf(wanted)) ?? this.remember(wanted.origin, await this.obtain(wanted));
  }

  /** Whatever the lock says. Without a name, the package gives its own. */
  async newest(origin: Origin, name: string | undefined): Promise<Package> {
    return this.remember(origin, await this.fetch({ origin, name }));
  }

  private remember(origin: Origin, found: Package): Package {
    for (const spelt of [origin, found.pin.origin]) this.known.set(keyOf({ name: found.name, origin: spelt }), found);
    return found;
  }

  private async obtain(wanted: Dependency): Promise<Package> {
    const { lock, library } = this.project;
    const { name, origin } = wanted;
    const isOpen = isAny(origin) || origin.kind === 'git';
    if (origin.kind === 'path' || (isOpen && this.terms.updatesAll)) return this.fetch(wanted);
    const suits = (other: Origin): boolean => isSame(other, origin) || (isAny(origin) && other.kind === origin.kind);
    const pin = lock.get(name);
    if (pin !== undefined && suits(pin.origin)) {
      if (!library.holds(name, pin.checksum, this.errand.runsScripts)) return this.fetch({ ...pin, name });
      return this.packageOf(name, Manifest.in(library.folderOf(name)), pin, pin.checksum);
    }
    const manifest = pin !== undefined || library.receipts.has(name) ? undefined : library.manifestOf(name);
    const present = { kind: 'repository', version: manifest?.text('version') } as const;
    return manifest && suits(present) ? this.inherit({ name, origin: present }, manifest) : this.fetch(wanted);
  }

  /** What nyssa or the user has installed stays. It is locked if a repository has the very same. */
  private async inherit({ name, origin }: Dependency, manifest: Manifest): Promise<Package> {
    const found = await this.fetch({ name, origin }).catch((error: unknown) => {
      this.errand.interruption.throwIfAborted();
      if (error instanceof Fault) return error;
      throw error;
    });
    if (!(found instanceof Fault) && found.staged && this.project.library.copyOf(name, found.staged)) return found;
    const reason = found instanceof Fault ? found.message : 'its files are not those of the repository';
    this.errand.progress.warn(`the ${name} that is installed stays, but cannot be locked: ${reason}`);
    return { ...this.packageOf(name, manifest, { origin }, undefined), isUnlocked: true };
  }

  private async fetch(order: Order): Promise<Package> {
    const { origin } = order;
    const title = order.name === undefined ? spelling(origin) : describe({ name: order.name, origin });
    try {
      if (origin.kind !== 'path') this.errand.progress.step(`Fetching ${title}`);
      const [provenance, staged] = await this.stage.bring(order);
      const manifest = Manifest.in(staged.folder);
      const name = order.name ?? checkedName(manifest.text('name') ?? lastWordOf(origin));
      const found = this.packageOf(name, manifest, provenance, origin.kind === 'path' ? undefined : staged.checksum);
      checkAgainst(this.project.lock.get(name), found.pin);
      return { ...found, staged };
    } catch (error) {
      throw concerning(title, error);
    } finally {
      this.errand.progress.clear();
    }
  }

  private packageOf(name: string, manifest: Manifest, provenance: Provenance, checksum: string | undefined): Package {
    const { root } = this.project;
    const { origin, version = manifest.text('version') } = provenance;
    const isFolder = origin.kind === 'path' && !isFile(resolve(root, origin.path));
    const dependencies = dependenciesOf(manifest, root, isFolder ? resolve(root, origin.path) : undefined);
    const needs = dependencies.map((dependency) => dependency.name);
    return { name, manifest, dependencies, pin: { ...provenance, version, checksum, needs } };
  }
}
