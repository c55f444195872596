// nyssa.lock, which says exactly what code each package is. docs/packages.md gives its format.

import { isObject, isTextList, jsonBytes, JsonText, textAt, type Fields } from './json-text';
import { checkedName, checkedPlace, repositoryOrigin, spelling, type Origin } from './origin';
import { about, problem } from './problems';

export const LOCK = 'nyssa.lock';
const LOCK_VERSION = 1;

export interface Pin {
  readonly origin: Origin;
  readonly version?: string;
  readonly repository?: string;
  readonly commit?: string;
  /** A path has none, since its files are the user's to change. */
  readonly checksum?: string;
  readonly needs: readonly string[];
}

export type Lock = ReadonlyMap<string, Pin>;

function matching(fields: Fields, key: string, form: RegExp): string {
  const text = textAt(fields, key) ?? '';
  if (!form.test(text)) throw problem(`"${key}" is missing or damaged`);
  return text;
}

function pinOf(entry: unknown): Pin {
  if (!isObject(entry)) throw problem('it must be an object');
  const [place, needs] = [textAt(entry, 'from'), entry.needs ?? []];
  if (!isTextList(needs)) throw problem('"needs" must be a list of names');
  const origin = place === undefined ? repositoryOrigin(matching(entry, 'version', /./)) : checkedPlace(place);
  return {
    origin,
    version: textAt(entry, 'version'),
    repository: origin.kind === 'repository' ? matching(entry, 'repository', /./) : undefined,
    commit: origin.kind === 'git' ? matching(entry, 'commit', /^[\da-f]{40,64}$/) : undefined,
    checksum: origin.kind === 'path' ? undefined : matching(entry, 'checksum', /^sha256:[\da-f]{64}$/),
    needs: needs.map(checkedName),
  };
}

function pinsIn({ lock_version: version, packages }: Fields): Lock {
  if (typeof version === 'number' && version > LOCK_VERSION)
    throw problem(`it has version ${version}, and this blade reads only version ${LOCK_VERSION}; update blade`);
  if (version !== LOCK_VERSION || !isObject(packages))
    throw problem('it needs a number as "lock_version", and an object as "packages"');
  return new Map(Object.entries(packages).map(([name, entry]) => [checkedName(name), about(name, () => pinOf(entry))]));
}

export function lockOf(bytes: Uint8Array | undefined): Lock {
  return bytes === undefined ? new Map() : about(LOCK, () => pinsIn(JsonText.of(bytes).fields));
}

function entryOf({ origin, version, repository, commit, checksum, needs }: Pin): Fields {
  const from = origin.kind === 'repository' ? undefined : spelling(origin);
  return { version, repository, from, commit, checksum, needs: needs.length > 0 ? needs.toSorted() : undefined };
}

export function bytesOfLock(lock: Lock): Buffer {
  const sorted = [...lock].sort(([a], [b]) => (a < b ? -1 : 1));
  const packages = Object.fromEntries(sorted.map(([name, pin]) => [name, entryOf(pin)]));
  return jsonBytes({ lock_version: LOCK_VERSION, packages });
}

export function describePin(name: string, { origin, version, commit }: Pin): string {
  const place = origin.kind === 'repository' ? '' : ` from ${spelling(origin)}`;
  return `${name}${version === undefined ? '' : `@${version}`}${place}${commit ? ` (${commit.slice(0, 7)})` : ''}`;
}
