// A program's dictionaries as nodes: checked, and escaped so that each is written as what it is.

import { Fault } from '../../vm/errors';
import { stringify } from '../../vm/operators';
import { Dict } from '../../vm/values/dict';
import { isList, isTruthy, typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { escapeCode, escapeComment, escapeText } from './escapes';
import { isCodeTag, isTextTag, type Attribute, type Element, type Node, type Text } from './nodes';
import { checkElementDepth } from './open-elements';
import { escapeUnlessKept } from './spellings';

// A name cannot be escaped, so one that a browser would read as something else is refused.
const TAG_NAME = /^(?:[a-z][^\t\n\f\r />]*|!doctype[^\t\n\f\r >]*)$/i;
const ATTRIBUTE_NAME = /^[^\t\n\f\r />][^\t\n\f\r />=]*$/;
const DOCTYPE_WORD = /^[^>]+$/;

/** A feed or an SVG starts with this text, which must survive in a copy of the nodes too. */
const XML_DECLARATION = /^<\?xml [\w\s="'.-]*\?>\s*$/;

function nameOf(holder: Dict, what: 'an element' | 'an attribute', pattern: RegExp): string {
  const name = holder.get('name');
  if (typeof name !== 'string') {
    throw new Fault('TypeError', `the name of ${what} must be a string, not ${typeName(name ?? null)}`);
  }
  if (pattern.test(name)) return name;
  throw new Fault('ValueError', `${JSON.stringify(name)} cannot be the name of ${what}`);
}

/** Where a browser knows no comments, an end tag in one would count. */
const asPlainText = (node: Node): Node =>
  node.type === 'comment' ? { ...node, content: escapeText(node.content) } : node;

export class NodeReader {
  constructor(
    private readonly vm: Vm,
    private readonly escapes: boolean,
    /** The offset that every node gets, as none has one of its own. */
    private readonly start = 0,
  ) {}

  /** A list among the nodes counts as its items, and anything false as none. */
  read(value: Value, depth = 0, nodes: Node[] = []): Node[] {
    checkElementDepth(depth);
    if (!isTruthy(value)) return nodes;
    if (value instanceof Dict) nodes.push(this.node(value, depth));
    else if (isList(value)) for (const item of value) this.read(item, isList(item) ? depth + 1 : depth, nodes);
    else throw new Fault('TypeError', `a node must be a dictionary, not ${typeName(value)}`);
    return nodes;
  }

  private node(node: Dict, depth: number): Node {
    const type = node.get('type');
    if (type !== 'text' && type !== 'comment') return this.element(node, depth + 1);
    const content = stringify(this.vm, node.get('content') ?? null);
    const isMarkup = isTruthy(node.get('raw')) || (depth === 0 && XML_DECLARATION.test(content));
    if (type === 'text') return this.text(isMarkup ? content : this.escaped(node, content));
    return { type, content: this.escapes ? escapeComment(content) : content, start: this.start, end: this.start };
  }

  private text(content: string): Text {
    return { type: 'text', kind: 'prose', content, start: this.start, end: this.start };
  }

  private element(node: Dict, depth: number): Element {
    const name = nameOf(node, 'an element', TAG_NAME);
    const given = node.get('attributes') ?? [];
    if (!isList(given)) throw new Fault('TypeError', `the attributes of <${name}> must be a list`);
    const namePattern = name.startsWith('!') ? DOCTYPE_WORD : ATTRIBUTE_NAME;
    const attributes = given.map((attribute) => this.attribute(attribute, namePattern));
    const tag = name.toLowerCase();
    const content = node.get('children');
    let children = isCodeTag(tag) && this.escapes ? this.code(tag, content, depth) : this.read(content, depth);
    if (this.escapes && (isCodeTag(tag) || isTextTag(tag))) children = children.map(asPlainText);
    return { type: 'element', name, attributes, children, start: this.start, end: this.start };
  }

  private attribute(attribute: Value, namePattern: RegExp): Attribute {
    if (!(attribute instanceof Dict)) {
      throw new Fault('TypeError', `an attribute must be a dictionary, not ${typeName(attribute)}`);
    }
    const name = nameOf(attribute, 'an attribute', namePattern);
    const value = attribute.get('value') ?? null;
    return { name, value: value === null ? null : this.escaped(attribute, stringify(this.vm, value)) };
  }

  /** The texts are escaped as one, since an end tag could be split among them. */
  private code(tag: string, content: Value, depth: number): Node[] {
    const verbatim = new NodeReader(this.vm, false).read(content, depth);
    const texts = verbatim.filter((node) => node.type === 'text');
    if (texts.length < verbatim.length) return this.read(content, depth);
    return [this.text(escapeCode(tag, texts.map((text) => text.content).join('')))];
  }

  private escaped(holder: Dict, text: string): string {
    return this.escapes ? escapeUnlessKept(holder, text) : text;
  }
}
