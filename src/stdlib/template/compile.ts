// Nodes to the steps that render them. Whatever does not depend on the variables is worked out here, once.

import { Fault } from '../../vm/errors';
import { countGrowth } from '../../vm/limits';
import { replaceThroughout } from '../../vm/values/long-text';
import type { Attribute, Element, Node, TagRules } from '../html/nodes';
import { isVoid } from '../html/write';
import { contextOfAttribute, contextOfContent, holdsUrl, runsScript, TEXT, type Context } from './contexts';
import { EXPRESSION, parseExpression, QUOTED, type Expression } from './expressions';

/** `{{ expression }}`, or `{! function !}`, whose expression is only the name. */
export interface Hole {
  readonly type: 'value' | 'call';
  readonly expression: Expression;
  readonly context: Context;
  /** A `<` just before it, with which the value could make a tag. It is escaped along with the value. */
  readonly prefix: string;
  readonly written: string;
  readonly start: number;
}

export type Part = string | Hole;

export interface AttributeStep {
  readonly name: string;
  readonly parts: readonly Part[] | null;
  /** It is a URL whose scheme a value may decide. */
  readonly isOpenUrl: boolean;
}

export interface Loop {
  readonly items: Expression;
  readonly keyName: string | undefined;
  readonly valueName: string | undefined;
}

export interface ElementStep {
  readonly type: 'element';
  /** Without its directives. */
  readonly element: Element;
  readonly conditions: readonly { readonly test: Expression; readonly wanted: boolean }[];
  readonly loop: Loop | undefined;
  readonly attributes: readonly AttributeStep[];
  /** Absent if it takes no end tag. */
  readonly children: readonly Step[] | undefined;
}

export type Step = Part | ElementStep;

const VALUE = String.raw`\{\{\s*(?<value>${EXPRESSION})\s*\}\}`;
const CALL = String.raw`\{!\s*(?<name>\w+)\s*!\}`;
const HOLES = new RegExp(String.raw`%(?<escapedOpener>\{[{!])|(?<bracket></?)?(?:${VALUE}|${CALL})`, 'gi');

const MISLEADING = new RegExp(String.raw`^</?|${QUOTED.source}|\s+`, 'g');

/** The source with the prefixes, spaces and quoted arguments of its holes blotted out, so that none is read as HTML. */
export function outlineOf(source: string): string {
  return replaceThroughout(source, HOLES, (hole) => hole.replace(MISLEADING, (found) => '_'.repeat(found.length)));
}

/** `locate` gives the offset in the source of one in the text. */
function compileText(text: string, context: Context, locate: (offset: number) => number): Part[] {
  const parts: Part[] = [];
  let done = 0;
  for (const match of text.matchAll(HOLES)) {
    countGrowth();
    const groups: Partial<Record<string, string>> = match.groups ?? {};
    const { escapedOpener, bracket = '', value, name = '' } = groups;
    const prefix = context === TEXT ? bracket : '';
    parts.push(text.slice(done, match.index + bracket.length - prefix.length));
    done = match.index + match[0].length;
    const type = value === undefined ? 'call' : 'value';
    const written = match[0].slice(bracket.length);
    const expression = parseExpression(value ?? name);
    parts.push(escapedOpener ?? { type, expression, context, prefix, written, start: locate(match.index) });
  }
  return [...parts, text.slice(done)].filter((part) => part !== '');
}

function compileAttribute({ name, value }: Attribute, start: number): AttributeStep {
  if (value === null) return { name, parts: null, isOpenUrl: false };
  const parts = compileText(value, contextOfAttribute(name, value), () => start);
  return { name, parts, isOpenUrl: holdsUrl(name) && !runsScript(value) && value.includes('{') };
}

const CONDITIONS = new Map([
  ['x-if', true],
  ['x-not', false],
]);
const LOOP_DIRECTIVES = ['x-for', 'x-key', 'x-value'];

export function attributeOf({ attributes }: Element, wanted: string): string | undefined {
  return attributes.findLast(({ name }) => name === wanted)?.value ?? undefined;
}

function expressionOf({ name, value }: Attribute, element: Element): Expression {
  if (value !== null) return parseExpression(value);
  throw new Fault('Exception', `${name} needs a value, in <${element.name}>`, `write ${name}="variable"`);
}

function loopOf(element: Element): Loop | undefined {
  const items = element.attributes.findLast(({ name }) => name === 'x-for');
  const [keyName, valueName] = [attributeOf(element, 'x-key'), attributeOf(element, 'x-value')];
  return items && { items: expressionOf(items, element), keyName, valueName };
}

function compileElement(element: Element, rules: TagRules): ElementStep {
  const conditions = element.attributes.flatMap((attribute) => {
    const wanted = CONDITIONS.get(attribute.name);
    return wanted === undefined ? [] : { test: expressionOf(attribute, element), wanted };
  });
  const loop = loopOf(element);
  const isDirective = (name: string): boolean =>
    CONDITIONS.has(name) || (loop !== undefined && LOOP_DIRECTIVES.includes(name));
  const attributes = element.attributes.filter(({ name }) => !isDirective(name));
  return {
    type: 'element',
    element: { ...element, attributes },
    conditions,
    loop,
    attributes: attributes.map((attribute) => compileAttribute(attribute, element.start)),
    children: isVoid(element.name, rules) ? undefined : compile(element.children, rules, contextOfContent(element)),
  };
}

export function compile(nodes: readonly Node[], rules: TagRules, context = TEXT): Step[] {
  return nodes.flatMap((node): Step | Step[] => {
    countGrowth();
    if (node.type === 'element') return compileElement(node, rules);
    return node.type === 'text' ? compileText(node.content, context, (offset) => node.start + offset) : [];
  });
}
