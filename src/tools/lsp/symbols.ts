// The outline of a file, and the search of all outlines.

import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import { isConstructor } from '../../compiler/resolver';
import type { Span } from '../../lexer/source';
import type * as ast from '../../parser/ast';
import type { SourceFile } from '../analysis/source-file';
import { isInstalled } from '../analysis/workspace';
import { paramsOf } from './descriptions';
import { rangeOf, type Project } from './project';

const MOST_FOUND = 500;

export function outline({ source, body }: SourceFile): DocumentSymbol[] {
  const symbol = (kind: SymbolKind, name: ast.Name, whole: Span, more?: Partial<DocumentSymbol>): DocumentSymbol[] =>
    name.name === ''
      ? []
      : [{ kind, name: name.name, range: rangeOf(source, whole), selectionRange: rangeOf(source, name), ...more }];
  const ofValue = (kind: SymbolKind, { name, value }: ast.Declarator, start = name.start): DocumentSymbol[] => {
    const whole = { start, end: Math.max(name.end, value?.end ?? 0) };
    if (value?.kind !== 'function') return symbol(kind, name, whole);
    const children = value.body.filter((node) => node.kind !== 'var').flatMap(ofStatement);
    return symbol(kind, name, whole, { detail: `(${paramsOf(value).join(', ')})`, children });
  };
  const ofStatement = (node: ast.Statement): DocumentSymbol[] => {
    if (node.kind === 'var') return node.declarators.flatMap((declarator) => ofValue(SymbolKind.Variable, declarator));
    if (node.kind === 'def') return ofValue(SymbolKind.Function, node, node.start);
    if (node.kind !== 'class') return [];
    const kindOf = (member: ast.Field | ast.Method): SymbolKind =>
      member.kind === 'field'
        ? SymbolKind.Field
        : isConstructor(member, node.name)
          ? SymbolKind.Constructor
          : SymbolKind.Method;
    return symbol(SymbolKind.Class, node.name, node, {
      children: node.members.flatMap((member) => ofValue(kindOf(member), member)),
    });
  };
  return body.flatMap(ofStatement);
}

/** The letters of the query must all be in the name, in order. */
function matches(name: string, query: string): boolean {
  let at = 0;
  for (const letter of name.toLowerCase()) if (letter === query[at]) at++;
  return at === query.length;
}

export function findSymbols(project: Project, query: string): SymbolInformation[] {
  const found: SymbolInformation[] = [];
  for (const file of project.workspace.files.filter(({ path }) => !isInstalled(path))) {
    const uri = project.uriOf(file);
    const search = (symbols: readonly DocumentSymbol[], containerName?: string): void => {
      for (const { name, kind, selectionRange: range, children = [] } of symbols) {
        if (matches(name, query.toLowerCase())) found.push({ name, kind, containerName, location: { uri, range } });
        search(children, name);
      }
    };
    search(outline(file));
  }
  return found.sort((a, b) => a.name.length - b.name.length).slice(0, MOST_FOUND);
}
