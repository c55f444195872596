// Comments that speak to the linter: `# lint-globals name, name` and `# lint-ignore rule, rule`.

import { lineAt, lineStarts, type Source } from '../../lexer/source';
import { scan } from '../../lexer/tokenize';
import type { Finding } from './finding';

const DIRECTIVE = /^#\s*lint-(globals|ignore)\b\s*(\w+(?:\s*,\s*\w+)*)?/;

/** The test of whether a finding is to be left out. */
export function exemptionsOf(source: Source): (finding: Finding) => boolean {
  const globals = new Set<string>();
  const ignored = new Map<number, string[]>();
  const comments = source.text.includes('lint-') ? scan(source.text).groups.comments : [];
  for (const { image, startOffset } of comments) {
    const [, kind, list] = (DIRECTIVE.exec(image) ?? []) as (string | undefined)[];
    const words = list?.split(/\s*,\s*/) ?? [];
    if (kind === 'globals') for (const name of words) globals.add(name);
    if (kind !== 'ignore') continue;
    const line = lineAt(source, startOffset);
    const standsAlone = source.text.slice(lineStarts(source)[line - 1], startOffset).trim() === '';
    ignored.set(standsAlone ? line + 1 : line, words);
  }
  return ({ rule, span }) => {
    if (rule === 'undefined' && globals.has(source.text.slice(span.start, span.end))) return true;
    const rules = ignored.get(lineAt(source, span.start));
    return rules !== undefined && (rules.length === 0 || rules.includes(rule));
  };
}
