// Chooses one package for each name, since .blade/libs has room for no more. A want is for one version or place, or for any.
// The first exact want of a name decides, and the project's own come first.

import { describe, isAny, isSame, type Dependency } from './origin';
import { concerning, problem } from './problems';
import type { Package, Supplier } from './supplier';

export interface Want extends Dependency {
  /** Absent for the project itself. */
  readonly by?: Package;
}

/** Wants of one name that no package can meet together. The first is the one that was met. */
export type Conflict = readonly Want[];

export interface Resolution {
  /** Each after those that it needs, as far as cycles allow. */
  readonly packages: readonly Package[];
  readonly conflicts: readonly Conflict[];
}

interface Walk {
  readonly chosen: Map<string, Package>;
  readonly exactWants: Map<string, Want[]>;
}

const MAX_PACKAGES = 2000;
const MAX_WALKS = 100;

function meets(found: Package | undefined, { origin }: Want): boolean {
  if (found === undefined) return false;
  const { pin } = found;
  return isSame(pin.origin, origin) || (origin.kind === 'repository' && origin.version === pin.version);
}

const wanterOf = ({ by }: Want): string => (by ? describe({ name: by.name, origin: by.pin.origin }) : 'the project');

export const describeConflict = (conflict: Conflict): string =>
  conflict.map((want) => `\n  ${wanterOf(want)} wants ${describe(want)}`).join('');

/** A want for any version waits until no exact one is left, and then heeds those of the walk before. */
async function walk(roots: readonly Want[], supplier: Supplier, earlier: Walk['exactWants']): Promise<Walk> {
  const { chosen, exactWants }: Walk = { chosen: new Map(), exactWants: new Map() };
  const [exact, open] = [[] as Want[], [] as Want[]];
  const enqueue = (want: Want): number => (isAny(want.origin) ? open : exact).push(want);
  roots.forEach(enqueue);
  for (let want; (want = exact.shift() ?? open.shift()) !== undefined;) {
    const { name, origin } = want;
    if (!isAny(origin)) exactWants.set(name, [...(exactWants.get(name) ?? []), want]);
    if (chosen.has(name)) continue;
    const ruling = isAny(origin) ? (earlier.get(name)?.[0] ?? want) : want;
    const found = await supplier.get(ruling).catch((error: unknown) => {
      throw ruling.by === undefined ? error : concerning(`for ${wanterOf(ruling)}`, error);
    });
    if (chosen.set(name, found).size > MAX_PACKAGES) throw problem(`more than ${MAX_PACKAGES} packages are needed`);
    for (const dependency of found.dependencies) enqueue({ ...dependency, by: found });
  }
  return { chosen, exactWants };
}

/** All that the names lead to, each after what it leads to. */
export function reachedFrom(names: Iterable<string>, needsOf: (name: string) => readonly string[]): string[] {
  const [seen, order] = [new Set<string>(), [] as string[]];
  const visit = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    needsOf(name).forEach(visit);
    order.push(name);
  };
  for (const name of names) visit(name);
  return order;
}

function checkCases(names: Iterable<string>): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    const twin = seen.get(name.toLowerCase());
    if (twin !== undefined) throw problem(`${twin} and ${name} would share a folder on systems that ignore case`);
    seen.set(name.toLowerCase(), name);
  }
}

export async function resolve(roots: readonly Want[], supplier: Supplier): Promise<Resolution> {
  let earlier: Walk['exactWants'] = new Map();
  for (let walks = 1; ; walks++) {
    const { chosen, exactWants } = await walk(roots, supplier, earlier);
    const isUnmet = (want: Want): boolean => !meets(chosen.get(want.name), want);
    const unsettled = [...exactWants.values()].find(([first]) => isUnmet(first));
    if (unsettled === undefined) {
      checkCases(chosen.keys());
      const order = reachedFrom(chosen.keys(), (name) => chosen.get(name)?.pin.needs ?? []);
      const conflicts = [...exactWants.values()].filter((wants) => wants.some(isUnmet));
      return { packages: order.flatMap((name) => chosen.get(name) ?? []), conflicts };
    }
    if (walks === MAX_WALKS)
      throw problem(`no version of ${unsettled[0].name} suits all; name one yourself${describeConflict(unsettled)}`);
    earlier = new Map([...earlier, ...exactWants]);
  }
}
