// Where a package comes from, as the command line and nyssa.json spell it. Whatever passes these checks is safe as a part
// of a path, and cannot be taken for an option or a transport by git.

import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { problem } from './problems';

export interface RepositoryOrigin {
  readonly kind: 'repository';
  /** Without one, any will do. */
  readonly version?: string;
}

export interface GitOrigin {
  readonly kind: 'git';
  readonly url: string;
  readonly ref?: string;
}

export interface PathOrigin {
  readonly kind: 'path';
  readonly path: string;
}

export type Origin = RepositoryOrigin | GitOrigin | PathOrigin;

export interface Dependency {
  readonly name: string;
  readonly origin: Origin;
}

export const GIT_PROTOCOLS = ['https', 'http', 'ssh', 'git', 'file'];
export const ARCHIVE_EXTENSION = '.nyp';

const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]{0,99}(?<!\.)$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
const VERSION = /^[^\p{C}@/\\]{1,100}$/u;
const REF = /^(?!.*\.\.)[\p{L}\p{N}_@][\p{L}\p{N}_./+@-]*$/u;
const GIT_URL = new RegExp(`^(${GIT_PROTOCOLS.join('|')})://(?!([^/]*@)?(-|%2[dD]))\\P{C}+$`, 'u');
/** Such as `git@host:owner/name`. */
const SSH_ADDRESS = /^\w[\w.-]*@\w[\w.-]*:(?![-:])\P{C}+$/u;

export const isName = (text: string): boolean => NAME.test(text) && !WINDOWS_DEVICE.test(text);

export function checkedName(name: string): string {
  if (isName(name)) return name;
  if (NAME.test(name)) throw problem(`'${name}' cannot name a package, since Windows reserves that name`);
  throw problem(`'${name}' cannot name a package: a name has letters, digits and _, and within it also . + and -`);
}

export function checkedVersion(version: string): string {
  if (!VERSION.test(version)) throw problem(`'${version}' cannot be a version`);
  return version;
}

export function repositoryOrigin(version: string | undefined): RepositoryOrigin {
  return { kind: 'repository', version: version === undefined ? undefined : checkedVersion(version) };
}

function gitOrigin(text: string): GitOrigin {
  const [url, ...rest] = text.replace(/^git\+/, '').split('#');
  const ref = rest.join('#') || undefined;
  if (!GIT_URL.test(url) && !SSH_ADDRESS.test(url))
    throw problem(`'${url}' is not a git URL: use ${GIT_PROTOCOLS.join('://, ')}:// or user@host:path`);
  if (ref !== undefined && !REF.test(ref)) throw problem(`'${ref}' cannot be a branch, a tag or a commit`);
  return { kind: 'git', url, ref };
}

/** `undefined` if the text is neither a git URL nor a path. */
export function placeIn(text: string): GitOrigin | PathOrigin | undefined {
  if (/^(git\+|[a-z+]{2,}:[/:])/.test(text) || SSH_ADDRESS.test(text)) return gitOrigin(text);
  const isPath = /^\.|[\\/]/.test(text) || text.endsWith(ARCHIVE_EXTENSION);
  return isPath ? { kind: 'path', path: text.replaceAll('\\', '/') } : undefined;
}

export function checkedPlace(text: string): GitOrigin | PathOrigin {
  const place = placeIn(text);
  if (place === undefined) throw problem(`'${text}' is neither git+URL nor a path such as ./${text}`);
  return place;
}

/** For `NAME` or `NAME@VERSION`. */
export function dependencyIn(text: string): Dependency {
  const [name, ...rest] = text.split('@');
  const version = rest.length === 0 || rest.join('@') === 'latest' ? undefined : rest.join('@');
  return { name: checkedName(name), origin: repositoryOrigin(version) };
}

/** A path that was given from `base`, as the project in `root` spells it. */
export function pathFrom(root: string, base: string, { path }: PathOrigin): PathOrigin {
  const way = relative(root, resolve(base, path)).replaceAll(sep, '/');
  return { kind: 'path', path: isAbsolute(way) || /^\.\.(\/|$)/.test(way) ? way : `./${way}` };
}

export const isProjectItself = (origin: Origin): boolean => origin.kind === 'path' && origin.path === './';

export const isAny = (origin: Origin): boolean => origin.kind === 'repository' && origin.version === undefined;

export function spelling(origin: Origin): string {
  if (origin.kind === 'git') return `git+${origin.url}${origin.ref === undefined ? '' : `#${origin.ref}`}`;
  return origin.kind === 'path' ? origin.path : (origin.version ?? '');
}

export const isSame = (a: Origin, b: Origin): boolean => a.kind === b.kind && spelling(a) === spelling(b);

export function describe({ name, origin }: Dependency): string {
  if (origin.kind !== 'repository') return `${name} from ${spelling(origin)}`;
  return isAny(origin) ? name : `${name}@${spelling(origin)}`;
}

/** For a package that does not name itself. */
export function lastWordOf(origin: Origin): string {
  const path = origin.kind === 'git' ? origin.url.replaceAll(':', '/') : spelling(origin);
  return posix.basename(path.replace(/\/?\.(git|nyp)\/?$/, ''));
}
