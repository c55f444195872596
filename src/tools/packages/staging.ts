// Brings a package's files from a repository, git or a path into a scratch folder.

import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { INDEX, realPathOf } from '../../system/module-files';
import { contentsOf, copy, unpack, type Staged } from './contents';
import { isFile } from './disk';
import { archiveCommit } from './git';
import type { Pin } from './lock';
import { MANIFEST } from './manifest';
import { spelling, type Origin, type PathOrigin } from './origin';
import { problem } from './problems';
import type { Errand, Project } from './project';
import { download, findRelease } from './repository';

export interface Order {
  readonly origin: Origin;
  /** Only git and a path can do without. */
  readonly name?: string;
  readonly commit?: string;
}

/** What is known of a package before its files are read. */
export type Provenance = Omit<Pin, 'needs' | 'checksum'>;

const MAX_LINKS_NAMED = 5;

function checkIsPackage(folder: string): void {
  if (![MANIFEST, INDEX].some((file) => isFile(join(folder, file))))
    throw problem(`it is not a package: it has neither ${MANIFEST} nor ${INDEX}`);
}

export class Stage {
  constructor(
    private readonly project: Project,
    /** Asked instead of the project's sources. */
    private readonly repository: string | undefined,
    private readonly errand: Errand,
  ) {}

  async bring(order: Order): Promise<[Provenance, Staged]> {
    const { origin, name = spelling(origin) } = order;
    const [archive, folder] = [this.project.scratch(), this.project.scratch()];
    const provenance = await this.download(order, archive);
    this.errand.progress.advance('unpacking');
    const links = origin.kind === 'path' ? this.copy(origin, folder) : unpack(archive, folder);
    if (links.length > 0) {
      const named = [...links.slice(0, MAX_LINKS_NAMED), ...(links.length > MAX_LINKS_NAMED ? ['...'] : [])];
      this.errand.progress.warn(`${name}: left out, as links or devices: ${named.join(', ')}`);
    }
    checkIsPackage(folder);
    return [provenance, { ...contentsOf(folder), folder }];
  }

  private async download({ origin, name = '', commit }: Order, archive: string): Promise<Provenance> {
    if (origin.kind === 'path') return { origin };
    if (origin.kind === 'git') return { origin, commit: await archiveCommit(origin, commit, archive, this.errand) };
    const release = await findRelease(this.repositoriesFor(name), name, origin.version, this.errand);
    await download(release, archive, this.errand);
    const { version, repository } = release;
    return { origin: { kind: 'repository', version }, version, repository };
  }

  /** The one that gave the package before is asked first, as long as nyssa.json lists it. */
  private repositoriesFor(name: string): string[] {
    const { manifest, lock } = this.project;
    const former = manifest.sources.filter((url) => url === lock.get(name)?.repository);
    return [
      ...new Set(this.repository === undefined ? [...former, ...manifest.sources] : [this.repository, ...former]),
    ];
  }

  private copy({ path }: PathOrigin, folder: string): string[] {
    const source = realPathOf(resolve(this.project.root, path));
    if (!fs.existsSync(source)) throw problem('there is no such file or folder');
    if (isFile(source)) return unpack(source, folder);
    checkIsPackage(source);
    return copy(source, folder, this.project.root);
  }
}
