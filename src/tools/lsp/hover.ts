// What is shown for the name under the pointer, and where it leads.

import type { Hover, Location } from 'vscode-languageserver';
import type * as ast from '../../parser/ast';
import { Definition } from '../analysis/definition';
import { SourceFile } from '../analysis/source-file';
import { holds } from '../analysis/tree';
import { meaningsAt } from './candidates';
import type { Cursor } from './cursor';
import { asMarkdown, describe, describeModule } from './descriptions';
import { rangeOf, type Project } from './project';

const MOST_CANDIDATES = 5;
const TOP = { start: 0, end: 0 };

const importAt = ({ file, offset }: Cursor): ast.Import | undefined =>
  file.imports.find(({ path }) => holds(path, offset));

export function hover(cursor: Cursor): Hover | null {
  const { file, offset, inference } = cursor;
  const imported = importAt(cursor);
  const module = imported && inference.program.moduleOf(imported, file);
  const descriptions = module
    ? [describeModule(module)]
    : meaningsAt(cursor)
        .slice(0, MOST_CANDIDATES)
        .map((meaning) => describe(inference, meaning));
  const span = imported?.path ?? file.mentionAt(offset)?.name;
  if (span === undefined || descriptions.length === 0) return null;
  const value = descriptions.map(asMarkdown).join('\n\n---\n\n');
  return { contents: { kind: 'markdown', value }, range: rangeOf(file.source, span) };
}

/** A module's definition is its file. The library has none to show. */
export function definitionsAt(cursor: Cursor, project: Project): Location[] {
  const { file, inference } = cursor;
  const topOf = (module: unknown): Location[] =>
    module instanceof SourceFile ? [project.locationOf(module, TOP)] : [];
  const imported = importAt(cursor);
  if (imported) return topOf(inference.program.moduleOf(imported, file));
  return meaningsAt(cursor).flatMap((meaning) => {
    if (!(meaning instanceof Definition) || meaning.first === undefined) return [];
    const shape = meaning.first.kind === 'module' ? inference.shapeOfMeaning(meaning) : undefined;
    if (shape?.kind === 'module' && shape.module instanceof SourceFile) return topOf(shape.module);
    return [project.locationOf(meaning.file, meaning.first.name)];
  });
}
