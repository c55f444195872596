// Renames a thing in every file.

import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import * as t from '../../lexer/tokens';
import { Definition } from '../analysis/definition';
import { isAt } from '../analysis/tree';
import { isInstalled } from '../analysis/workspace';
import type { Cursor } from './cursor';
import { rangeOf, refuse, type Project } from './project';
import { referencesAt, type Reference } from './references';
import { checkRenaming } from './rename-checks';

/** The definition that the name at the cursor stands for, if it is the user's to rename. */
export function renamed(cursor: Cursor): Definition {
  const meaning = referencesAt(cursor, [])?.meaning ?? refuse('there is nothing here that can be renamed');
  if (!(meaning instanceof Definition) || isInstalled(meaning.file.path))
    refuse(`'${meaning.name}' belongs to a library`);
  const { first, file, name } = meaning;
  if (first === undefined || !t.isWord(name) || !file.isWritten(first.name))
    refuse(`'${name}' belongs to the language`);
  return meaning;
}

/** `{city}` keeps its key, and `import os` its module. */
function editOf({ file, name, site }: Reference, newName: string): TextEdit {
  const isShorthand =
    isAt(site.parent, 'dict') &&
    site.parent.node.entries.some(({ key, value }) => value === name && key.start === name.start);
  const isPath = isAt(site, 'import') && !site.node.selection && name.end === site.node.path.end;
  const newText = isShorthand ? `${name.name}: ${newName}` : isPath ? `${name.name} as ${newName}` : newName;
  return { range: rangeOf(file.source, name), newText };
}

export function rename(cursor: Cursor, newName: string, project: Project): WorkspaceEdit {
  const target = renamed(cursor);
  if (!t.isWord(newName) || t.isKeyword(newName)) refuse(`'${newName}' is not a name that Blade allows`);
  if (newName === target.name) return {};
  const files = target.home.local ? [target.file] : project.workspace.files.filter(({ path }) => !isInstalled(path));
  const { certain = [], doubtful = [] } = referencesAt(cursor, files) ?? {};
  const references = [...certain, ...doubtful];
  checkRenaming({ inference: cursor.inference, target, newName, files, references, doubtful });
  const changes: Record<string, TextEdit[]> = {};
  for (const reference of references) (changes[project.uriOf(reference.file)] ??= []).push(editOf(reference, newName));
  return { changes };
}
