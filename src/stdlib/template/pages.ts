// A template's source, compiled and kept for the next time that the same text is rendered.

import { UNNAMED_FILE, type Source } from '../../lexer/source';
import { replaceThroughout } from '../../vm/values/long-text';
import type { Vm } from '../../vm/vm';
import { trimEnd, trimStart } from '../core/string';
import { tagRulesOf } from '../html/module';
import type { TagRules } from '../html/nodes';
import { parseHtml } from '../html/parse';
import { pointAt } from '../html/to-values';
import { compile, outlineOf, type Step } from './compile';

export const INCLUDE_TAG = 'include';

/**
 * Comments are for the author alone, so they go wherever they stand, and take their line ends with them. One that is
 * never closed may be a string of a script, and is left to the parser. It matches only so that it is passed once.
 */
const COMMENTS = /<!--.*?(?:(-->[\r\n]*)|$)/gs;
const MAX_KEPT_CHARACTERS = 1 << 22;
const MAX_KEPT_PAGES = 1000;

export const trim = (text: string): string => trimEnd(trimStart(text));

export class Page {
  /** What was parsed, which the offsets in the steps count in. */
  readonly source: Source;
  readonly steps: readonly Step[];

  constructor(
    private readonly written: string,
    rules: TagRules,
  ) {
    const text = replaceThroughout(trim(written), COMMENTS, (comment: string, end?: string) => (end ? '' : comment));
    this.source = { file: UNNAMED_FILE, text };
    this.steps = compile(parseHtml(text, rules, outlineOf(text)), rules);
  }

  /** The line and the column in the template as it was written. */
  placeOf(offset: number): string {
    const { written } = this;
    let original = offset + written.length - trimStart(written).length;
    for (const { 0: comment, 1: end, index } of written.matchAll(COMMENTS)) {
      if (end && index <= original) original += comment.length;
    }
    const [, line, column] = pointAt({ file: UNNAMED_FILE, text: written }, original);
    return `[${line},${column}]`;
  }
}

/** Those of `html`, but that directives work inside a `<template>` too. */
export function templateRulesOf(vm: Vm): TagRules {
  const rules = tagRulesOf(vm);
  const childlessTags = new Set([...rules.childlessTags].filter((tag) => tag !== 'template'));
  return { ...rules, childlessTags, voidTags: new Set([...rules.voidTags, INCLUDE_TAG]) };
}

const signatureOf = ({ voidTags, closingTags, childlessTags, ancestors }: TagRules): string =>
  [voidTags, closingTags, childlessTags, ancestors.keys(), ...ancestors.values()]
    .map((tags) => [...tags].join(' '))
    .join('>');

export class Pages {
  private readonly byText = new Map<string, Page>();
  private characters = 0;
  private signature = '';

  /** Forgets the pages if the program has changed the rules that they were parsed by. */
  follow(rules: TagRules): this {
    const signature = signatureOf(rules);
    if (signature !== this.signature) this.forget();
    this.signature = signature;
    return this;
  }

  of(text: string, rules: TagRules): Page {
    const known = this.byText.get(text);
    if (known !== undefined) return known;
    const page = new Page(text, rules);
    if (this.characters > MAX_KEPT_CHARACTERS || this.byText.size >= MAX_KEPT_PAGES) this.forget();
    this.characters += text.length;
    this.byText.set(text, page);
    return page;
  }

  private forget(): void {
    this.byText.clear();
    this.characters = 0;
  }
}
