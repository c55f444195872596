// A page as a tree. Texts and attribute values are held as HTML spells them, with their character references.

import type { Span } from '../../lexer/source';

export interface Attribute {
  readonly name: string;
  readonly value: string | null;
}

export interface Element extends Span {
  readonly type: 'element';
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly children: Node[];
  end: number;
}

/**
 * How a text means the same wherever it is written:
 * `prose` as it stands; `literal` only if its `<` are escaped; `raw` is markup, and must stand as it is.
 */
export type TextKind = 'prose' | 'literal' | 'raw';

export interface Text extends Span {
  readonly type: 'text';
  kind: TextKind;
  content: string;
  end: number;
}

export interface Comment extends Span {
  readonly type: 'comment';
  readonly content: string;
}

export type Node = Element | Text | Comment;

/** Which tags follow which rules. Every name is in lower case. */
export interface TagRules {
  readonly voidTags: ReadonlySet<string>;
  readonly closingTags: ReadonlySet<string>;
  readonly childlessTags: ReadonlySet<string>;
  readonly ancestors: ReadonlyMap<string, ReadonlySet<string>>;
}

export const DOCTYPE = '!doctype';

/** Their content is another language, in which a character reference means nothing. */
export const isCodeTag = (tag: string): boolean => tag === 'script' || tag === 'style';

/** A browser sees no tags or comments in these, but does read character references. */
export const isTextTag = (tag: string): boolean => tag === 'title' || tag === 'textarea';
