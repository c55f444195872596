// Nodes to source.

import { countGrowth } from '../../vm/limits';
import { escapeQuotes } from './escapes';
import type { Node, TagRules } from './nodes';

export function writeAttribute(name: string, value: string | null): string {
  // Without the slash, such a name would be read as the value of an attribute before it.
  const start = name.startsWith('=') ? ` /${name}` : ` ${name}`;
  return value === null ? start : `${start}="${escapeQuotes(value)}"`;
}

/** A doctype takes no end tag, whatever the rules say. */
export function isVoid(name: string, rules: TagRules): boolean {
  return name.startsWith('!') || rules.voidTags.has(name.toLowerCase());
}

function writeNode(node: Node, rules: TagRules): string {
  if (node.type === 'text') return node.content;
  if (node.type === 'comment') return `<!--${node.content}-->`;
  let opening = `<${node.name}`;
  for (const { name, value } of node.attributes) opening += writeAttribute(name, value);
  return isVoid(node.name, rules) ? `${opening}>` : `${opening}>${writeHtml(node.children, rules)}</${node.name}>`;
}

export function writeHtml(nodes: readonly Node[], rules: TagRules): string {
  let written = '';
  for (const node of nodes) {
    countGrowth();
    written += writeNode(node, rules);
  }
  return written;
}
