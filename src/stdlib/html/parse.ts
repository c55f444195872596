// Source to nodes. htmlparser2's tokenizer follows the HTML standard and reports offsets, so every name and text can be
// cut from the source as it was written. A parser of the standard's trees would add, move and respell them.

import { QuoteType, Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import { countGrowth } from '../../vm/limits';
import { makeRoomForEach } from '../../vm/values/long-text';
import { isCodeTag, isTextTag, type Attribute, type Element, type Node, type TagRules, type TextKind } from './nodes';
import { OpenElements } from './open-elements';

const DOCTYPE_WORD = /"[^"]*"|'[^']*'|[^\t\n\f\r "']+/g;
const BYTES_PER_WORD = 128;
const [COMMENT_OPENER, CDATA_OPENER, EMPTY_END_TAG] = ['<!--', '<![CDATA[', '</>'];

/** `outline` is the source, or a copy of the same length in which what must not pass for markup is blotted out. */
export function parseHtml(source: string, rules: TagRules, outline = source): Node[] {
  return new Parser(source, outline, rules).parse();
}

class Parser implements TokenizerCallbacks {
  private readonly tokenizer = new Tokenizer({ decodeEntities: false }, this);
  private readonly open: OpenElements;
  /** Where the tokenizer was started, from which it counts. */
  private base = 0;
  /** The end of what has been dealt with. */
  private done = 0;
  /** The start tag that is being read. */
  private tag = { name: '', start: 0, attributes: new Array<Attribute>() };
  private attribute = { name: '', value: '' };

  constructor(
    private readonly source: string,
    private readonly outline: string,
    private readonly rules: TagRules,
  ) {
    this.open = new OpenElements(rules);
  }

  parse(): Node[] {
    const { tokenizer, source } = this;
    do {
      this.base = this.done;
      tokenizer.reset();
      tokenizer.write(this.outline.slice(this.base));
    } while (!tokenizer.running);
    tokenizer.end();
    while (source.startsWith(EMPTY_END_TAG, this.done)) this.done += EMPTY_END_TAG.length;
    // What is left is a tag that the source breaks off in.
    this.addText(this.done, source.length, 'literal');
    this.open.closeFrom(0, source.length);
    return this.open.roots;
  }

  /** Keeps the tokenizer from its own fixed list of childless tags. */
  isInForeignContext(): boolean {
    return true;
  }

  ontext(start: number, end: number): void {
    const breaksOff = this.base + end === this.source.length && this.outline.endsWith('</');
    if (start >= 0) this.addText(this.base + start, this.base + end, breaksOff ? 'literal' : 'prose');
  }

  onopentagname(start: number, end: number): void {
    this.tag = { name: this.cut(start, end), start: this.base + start - '<'.length, attributes: [] };
  }

  onattribname(start: number, end: number): void {
    this.attribute = { name: this.cut(start, end), value: '' };
  }

  onattribdata(start: number, end: number): void {
    this.attribute.value += this.cut(start, end);
  }

  onattribend(quote: QuoteType): void {
    const { name, value } = this.attribute;
    countGrowth();
    this.tag.attributes.push({ name, value: quote === QuoteType.NoValue ? null : value });
  }

  onopentagend(last: number): void {
    const element = this.addElement(last);
    const tag = element.name.toLowerCase();
    if (this.rules.voidTags.has(tag)) return;
    this.open.open(element, tag);
    if (isTextTag(tag) || this.rules.childlessTags.has(tag)) this.takeContentWhole(tag);
  }

  onselfclosingtag(last: number): void {
    this.addElement(last);
  }

  onclosetag(start: number, end: number): void {
    this.done = this.outline.indexOf('>', this.base + end) + 1 || this.source.length;
    this.open.endTag(this.cut(start, end).toLowerCase(), this.base + start - '</'.length, this.done);
  }

  /** The standard also counts `<?xml ...>` and the like as comments. They are texts here, so that they are kept. */
  oncomment(contentStart: number, last: number, closerLength: number): void {
    const start = this.outline.indexOf('<', this.done);
    const end = Math.min(this.base + last + 1, this.source.length);
    if (!this.outline.endsWith(COMMENT_OPENER, this.base + contentStart)) {
      // One that the source breaks off in would swallow an end tag that is written after it.
      return this.addText(start, end, this.base + last < this.source.length ? 'prose' : 'literal');
    }
    const content = this.cut(contentStart, last - closerLength);
    this.add({ type: 'comment', content, start: this.base + contentStart - COMMENT_OPENER.length, end });
  }

  oncdata(contentStart: number, last: number): void {
    this.addText(this.base + contentStart - CDATA_OPENER.length, this.base + last + 1, 'raw');
  }

  /** A doctype is an element whose attributes are its words. */
  ondeclaration(start: number, last: number): void {
    const declaration = this.cut(start, last);
    makeRoomForEach(declaration, DOCTYPE_WORD, BYTES_PER_WORD);
    const [name, ...words] = declaration.match(DOCTYPE_WORD) ?? [''];
    const attributes = words.map((word) => ({ name: word, value: null }));
    this.tag = { name: `!${name}`, start: this.base + start - '<!'.length, attributes };
    this.addElement(last);
  }

  // These come only in XML, or where the tokenizer decodes references.
  onprocessinginstruction(): void {}
  onattribentity(): void {}
  ontextentity(): void {}
  onend(): void {}

  private cut(start: number, end: number): string {
    return this.source.slice(this.base + start, this.base + end);
  }

  private add(node: Node): void {
    countGrowth();
    this.open.siblings.push(node);
    this.done = node.end;
  }

  private addElement(last: number): Element {
    const { name, start, attributes } = this.tag;
    const element: Element = { type: 'element', name, attributes, children: [], start, end: this.base + last + 1 };
    this.open.makeWayFor(name.toLowerCase(), start);
    this.add(element);
    return element;
  }

  private addText(start: number, end: number, kind: TextKind): void {
    if (start >= end) return;
    const content = this.source.slice(start, end);
    const before = this.open.siblings.at(-1);
    if (before?.type !== 'text' || before.kind !== kind || before.end !== start) {
      // A stray end tag between them has been dropped, and the two must not make a tag.
      if (before?.type === 'text' && before.end !== start && before.content.endsWith('<')) before.kind = 'literal';
      return this.add({ type: 'text', kind, content, start, end });
    }
    before.content += content;
    this.done = before.end = end;
  }

  /** Makes one text of all up to the element's end tag, where the tokenizer then starts again. */
  private takeContentWhole(tag: string): void {
    const isMarkup = !isCodeTag(tag) && !isTextTag(tag);
    this.addText(this.done, endOfContent(this.outline, this.done, tag, isMarkup), isMarkup ? 'raw' : 'literal');
    this.tokenizer.pause();
  }
}

function endOfContent(source: string, from: number, tag: string, mayNest: boolean): number {
  const namesakes = new RegExp(`</?${tag.replace(/[^\w-]/g, '\\$&')}[\\t\\n\\f\\r />]`, 'gi');
  namesakes.lastIndex = from;
  let depth = 1;
  for (const { 0: found, index } of source.matchAll(namesakes)) {
    if (found.startsWith('</')) depth--;
    else if (mayNest) depth++;
    if (depth === 0) return index;
  }
  return source.length;
}
