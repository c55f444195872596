// Tokens to HTML. Every rule, option and token here may be a plugin's, so this works on Blade's values throughout.

import type { FunctionSpec } from '../../vm/declare/specs';
import { checkDataDepth, countStep } from '../../vm/limits';
import { stringify, toText } from '../../vm/operators';
import type { Instance } from '../../vm/values/class';
import type { Dict } from '../../vm/values/dict';
import { NativeFunction } from '../../vm/values/function';
import type { List } from '../../vm/values/list';
import { isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { escapeValue } from '../html/escapes';
import { Tokens, type TokenView } from './bridge/tokens';
import { asDict, asList, isOverridden } from './checks';
import { asAttr, attrsOf } from './token';

export type RenderRule = (rendering: Rendering, token: TokenView, tokens: List, index: number) => string;

/** The code of the built-in render rules, which is called without going through Blade. */
export const builtInRules = new Map<FunctionSpec, RenderRule>();

const childrenOf = (token: TokenView): List => asList(token.$children ?? [], 'the children of a token');

/** One call of a renderer. A method such as `tag` defers to a subclass's override, and `ownTag` is the built-in one. */
export class Rendering {
  readonly tokens: Tokens;
  private readonly overridesTag: boolean;
  private readonly overridesAttrs: boolean;

  constructor(
    readonly vm: Vm,
    private readonly renderer: Instance,
    readonly options: Dict,
    private readonly env: Value = null,
  ) {
    this.tokens = vm.service(Tokens);
    this.overridesTag = isOverridden(renderer, 'render_token');
    this.overridesAttrs = isOverridden(renderer, 'render_attrs');
  }

  view(token: Value): TokenView {
    return this.tokens.view(token);
  }

  isOn(option: string): boolean {
    return isTruthy(this.options.get(option));
  }

  blocks(tokens: List): string {
    const rules = this.rules;
    let html = '';
    for (let index = 0, count = tokens.length; index < count; index++) {
      const token = this.view(tokens[index]);
      html += token.type === 'inline' ? this.inline(childrenOf(token)) : this.byRule(rules, token, tokens, index);
    }
    return html;
  }

  private inline(tokens: List): string {
    if (!isOverridden(this.renderer, 'render_inline')) return this.ownInline(tokens);
    return this.invoke('render_inline', tokens, this.options, this.env);
  }

  ownInline(tokens: List): string {
    const rules = this.rules;
    let html = '';
    for (let index = 0, count = tokens.length; index < count; index++) {
      html += this.byRule(rules, this.view(tokens[index]), tokens, index);
    }
    return html;
  }

  private get rules(): Dict {
    return asDict(this.renderer.$rules, 'the rules of a renderer');
  }

  private byRule(rules: Dict, token: TokenView, tokens: List, index: number): string {
    countStep();
    const rule = rules.get(token.type);
    if (rule === undefined) return this.tag(token, tokens, index);
    const builtIn = rule instanceof NativeFunction ? builtInRules.get(rule.spec) : undefined;
    if (builtIn !== undefined) return builtIn(this, token, tokens, index);
    return this.textOf(this.vm.call(rule, tokens, index, this.options, this.env, this.renderer));
  }

  tag(token: TokenView, tokens: List, index: number): string {
    return this.overridesTag
      ? this.invoke('render_token', tokens, index, this.options)
      : this.ownTag(token, tokens, index);
  }

  ownTag(token: TokenView, tokens: List, index: number): string {
    if (token.hidden) return '';
    const { nesting } = token;
    const selfCloses = nesting === 0 && this.isOn('xhtml_out');
    const tag = `${nesting === -1 ? '</' : '<'}${token.tag}${this.attrs(token)}${selfCloses ? ' />' : '>'}`;
    if (!isTruthy(token.$block)) return tag;
    // The hidden paragraph of a tight list item has ended no line.
    const startsLine = nesting !== -1 && index > 0 && this.view(tokens[index - 1]).hidden;
    const runsOn = nesting === 1 && index + 1 < tokens.length && staysOnLine(this.view(tokens[index + 1]), token);
    return `${startsLine ? '\n' : ''}${tag}${runsOn ? '' : '\n'}`;
  }

  attrs(token: TokenView): string {
    return this.overridesAttrs ? this.invoke('render_attrs', token) : this.ownAttrs(token);
  }

  ownAttrs(token: TokenView): string {
    if (token.$attrs === null) return '';
    const escaped = (value: Value): string => escapeValue(toText(this.vm, value));
    return attrsOf(token)
      .map(asAttr)
      .reduce((html, attr) => `${html} ${escaped(attr[0])}="${escaped(attr[1])}"`, '');
  }

  /** The description of an image. */
  plainText(image: TokenView, depth = 0): string {
    if (!isOverridden(this.renderer, 'render_inline_as_text')) return this.ownPlainText(childrenOf(image), depth);
    return this.invoke('render_inline_as_text', childrenOf(image), this.options, this.env);
  }

  ownPlainText(tokens: List, depth = 0): string {
    checkDataDepth(depth);
    let text = '';
    for (const value of tokens) {
      const token = this.view(value);
      if (token.type === 'image') text += this.plainText(token, depth + 1);
      else if (token.type === 'softbreak' || token.type === 'hardbreak') text += '\n';
      else if (SHOWN_AS_TEXT.includes(token.type)) text += token.content;
    }
    return text;
  }

  /** What a plugin gave, as it would be appended to a string. */
  textOf(result: Value): string {
    return stringify(this.vm, result ?? null);
  }

  private invoke(method: string, ...args: Value[]): string {
    return this.textOf(this.vm.invoke(this.renderer, method, ...args));
  }
}

const SHOWN_AS_TEXT = ['text', 'text_special', 'code_inline', 'html_inline'];

/** Whether what follows an opening tag is text, or its own closing tag. */
function staysOnLine(next: TokenView, opening: TokenView): boolean {
  return next.type === 'inline' || next.hidden || (next.nesting === -1 && next.tag === opening.tag);
}
