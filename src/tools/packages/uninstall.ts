// `blade --uninstall`: takes packages out of nyssa.json, and removes all that nothing needs then. It fetches nothing.

import { didYouMean } from '../../vm/suggest';
import { Change } from './change';
import { MANIFEST, type Manifest } from './manifest';
import { problem } from './problems';
import type { Errand, Project } from './project';
import { reachedFrom } from './resolution';

const namesIn = (manifest: Manifest | undefined): string[] => manifest?.dependencies.map(({ name }) => name) ?? [];

/** Gives what to tell the user. */
export async function uninstall(project: Project, names: readonly string[], errand: Errand): Promise<string[]> {
  const { lock, library } = project;
  const needsOf = (name: string): readonly string[] => lock.get(name)?.needs ?? namesIn(library.manifestOf(name));
  const usersOf = (name: string, manifest: Manifest): string =>
    reachedFrom(namesIn(manifest), needsOf)
      .filter((other) => other !== name && needsOf(other).includes(name))
      .join(', ');

  const unlisted = names.find((name) => project.manifest.find(name) === undefined);
  if (unlisted !== undefined) {
    const users = usersOf(unlisted, project.manifest);
    const hint = users ? `it is needed by ${users}` : didYouMean(unlisted, namesIn(project.manifest));
    throw problem(`${MANIFEST} does not list ${unlisted}${hint === undefined ? '' : `; ${hint}`}`);
  }
  const manifest = [...new Set(names)].reduce((rest, name) => rest.without(name), project.manifest);
  const needed = new Set(reachedFrom(namesIn(manifest), needsOf));

  const change = new Change(project, errand);
  const candidates = reachedFrom([...names, ...library.receipts.keys()], needsOf).reverse();
  for (const name of candidates)
    if (!needed.has(name) && (names.includes(name) || library.receipts.has(name))) change.remove(name);
  await change.make(manifest, new Map([...lock].filter(([name]) => needed.has(name))));
  const remarks = [...new Set(names)].flatMap((name) => {
    if (needed.has(name)) return [`${name} is no longer listed, but stays for ${usersOf(name, manifest)}`];
    return change.summary.includes(`- ${name}`) ? [] : [`${name} is no longer listed`];
  });
  return [...change.summary, ...remarks];
}
