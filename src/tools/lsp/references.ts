// Every place that names one thing.

import { Definition, identityOf, type Meaning, type Mention } from '../analysis/definition';
import type { Inference } from '../analysis/inference';
import type { SourceFile } from '../analysis/source-file';
import { meaningsAt } from './candidates';
import type { Cursor } from './cursor';

export interface Reference extends Mention {
  readonly file: SourceFile;
}

export interface References {
  readonly meaning: Meaning;
  readonly certain: readonly Reference[];
  /** Members of the same name whose object is not known. */
  readonly doubtful: readonly Reference[];
}

/** A method and those that override it are one thing. */
export function familyOf({ members }: Inference, meaning: Meaning): Meaning {
  const owner = meaning instanceof Definition ? meaning.home.class : undefined;
  if (owner === undefined) return meaning;
  const kind = owner.statics.get(meaning.name) === meaning ? 'class' : 'instance';
  return (
    members
      .tables({ kind, of: owner })
      .flatMap((table) => table.get(meaning.name) ?? [])
      .at(-1) ?? meaning
  );
}

export const isMember = (meaning: Meaning): boolean =>
  meaning instanceof Definition ? meaning.home.class !== undefined : 'plain' in meaning.spec && !meaning.spec.plain;

export function referencesAt(cursor: Cursor, files: Iterable<SourceFile>): References | undefined {
  const { inference } = cursor;
  const families = meaningsAt(cursor).map((candidate) => familyOf(inference, candidate));
  if (new Set(families.map(identityOf)).size !== 1) return undefined;
  const [meaning] = families;
  const [certain, doubtful]: Reference[][] = [[], []];
  for (const file of files) {
    for (const mention of file.mentions) {
      if (mention.name.name !== meaning.name || !file.isWritten(mention.name)) continue;
      const found = inference.meaningOf(file, mention);
      if (found && identityOf(familyOf(inference, found)) === identityOf(meaning)) certain.push({ ...mention, file });
      else if (
        !found &&
        !mention.definition &&
        isMember(meaning) &&
        inference.ownerAt(file, mention.site)?.kind !== 'type'
      )
        doubtful.push({ ...mention, file });
    }
  }
  return { meaning, certain, doubtful };
}

export const isDeclaration = ({ name, site, definition }: Reference): boolean =>
  definition !== undefined && site.node !== name;
