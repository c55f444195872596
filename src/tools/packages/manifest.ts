// nyssa.json, of a project or of a package: what it says, and the edits that we make to it.
// nyssa asks a repository for all that is in `deps`, and only carries `cvs_deps` along. So git and paths go in the second.

import { join } from 'node:path';
import { readIfThere } from './disk';
import { isObject, isTextList, JsonText, textAt, type Fields } from './json-text';
import { checkedName, checkedPlace, isSame, lastWordOf, repositoryOrigin, spelling, type Dependency } from './origin';
import { about, problem } from './problems';

export const MANIFEST = 'nyssa.json';
export const DEFAULT_REPOSITORY = 'https://nyssa.bladelang.org';
export const MAX_MANIFEST_SIZE = 2 ** 22;

export type Hook = 'post_install' | 'pre_uninstall' | 'cli';

/** Without a slash at its end. nyssa's manual leaves out the scheme. */
export function repositoryUrl(text: string): string {
  const scheme = /^(localhost|127(\.\d+){3}|\[::1\])([:/]|$)/.test(text) ? 'http' : 'https';
  const url = URL.parse(text.includes('://') ? text : `${scheme}://${text}`);
  if (url === null || !/^https?:$/.test(url.protocol) || url.search + url.hash !== '')
    throw problem(`'${text}' is not the URL of a repository`);
  if (url.username + url.password !== '') throw problem(`the URL of ${url.host} may not hold a name or a password`);
  return url.href.replace(/\/+$/, '');
}

function sectionOf(fields: Fields, key: string): Fields {
  const section = fields[key] ?? [];
  if (isObject(section)) return section;
  if (isTextList(section) && (key === 'cvs_deps' || section.length === 0))
    return Object.fromEntries(section.map((text) => [lastWordOf(checkedPlace(text)), text]));
  throw problem(`"${key}" must be an object, with a member for each package`);
}

function dependenciesIn(fields: Fields): Dependency[] {
  const [versions, places] = [sectionOf(fields, 'deps'), sectionOf(fields, 'cvs_deps')];
  return Object.keys({ ...versions, ...places }).map((name) => ({
    name: checkedName(name),
    origin: Object.hasOwn(places, name)
      ? checkedPlace(textAt(places, name) ?? '')
      : repositoryOrigin(textAt(versions, name) || undefined),
  }));
}

export class Manifest {
  static readonly EMPTY = Manifest.of(Buffer.from('{}'));
  readonly dependencies: readonly Dependency[];

  private constructor(private readonly json: JsonText) {
    this.dependencies = dependenciesIn(json.fields);
  }

  static of(bytes: Uint8Array): Manifest {
    return about(MANIFEST, () => new Manifest(JsonText.of(bytes)));
  }

  /** An empty one, if the folder has none. */
  static in(folder: string): Manifest {
    const bytes = readIfThere(join(folder, MANIFEST), MAX_MANIFEST_SIZE);
    return bytes === undefined ? Manifest.EMPTY : Manifest.of(bytes);
  }

  get bytes(): Buffer {
    return this.json.bytes;
  }

  get sources(): string[] {
    const sources = this.json.fields.sources ?? [DEFAULT_REPOSITORY];
    if (!isTextList(sources)) throw problem(`${MANIFEST}: "sources" must be a list of URLs`);
    return about(MANIFEST, () => sources.map(repositoryUrl));
  }

  text(key: 'name' | 'version' | Hook): string | undefined {
    const value = this.json.fields[key];
    return typeof value === 'string' && value !== '' ? value : undefined;
  }

  find(name: string): Dependency | undefined {
    return this.dependencies.find((dependency) => dependency.name === name);
  }

  with({ name, origin }: Dependency): Manifest {
    const listed = this.find(name);
    if (listed !== undefined && isSame(listed.origin, origin)) return this;
    const section = origin.kind === 'repository' ? 'deps' : 'cvs_deps';
    const rest = listed === undefined || listed.origin.kind === origin.kind ? this : this.without(name);
    return new Manifest(rest.withSection(section).with(name, spelling(origin), section));
  }

  without(name: string): Manifest {
    const json = this.find(name)?.origin.kind === 'repository' ? this.json : this.withSection('cvs_deps');
    return new Manifest(json.without(name, 'deps').without(name, 'cvs_deps'));
  }

  /** A new source goes first, so that a public package cannot stand in for a private one. */
  withSource(url: string): Manifest {
    if (this.sources.includes(url)) return this;
    const isListed = Array.isArray(this.json.fields.sources);
    const json = isListed ? this.json : this.json.with('sources', []).withFirst(DEFAULT_REPOSITORY, 'sources');
    return new Manifest(json.withFirst(url, 'sources'));
  }

  /** The text, in which the section is now an object. */
  private withSection(key: string): JsonText {
    if (isObject(this.json.fields[key])) return this.json;
    const members = Object.entries(sectionOf(this.json.fields, key));
    return members.reduce((json, [name, value]) => json.with(name, value, key), this.json.with(key, {}));
  }
}
