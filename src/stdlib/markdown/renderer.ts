// The renderer's methods, and its built-in rules.

import { any, dict, list, number } from '../../vm/declare/params';
import type { FunctionSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import type { List } from '../../vm/values/list';
import { admit, rejoin } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import { escapeValue } from '../html/escapes';
import { stock } from './bridge/stock';
import type { TokenView } from './bridge/tokens';
import { defaultRenderRules, part, Renderer } from './module';
import { builtInRules, Rendering, type RenderRule } from './rendering';
import { asAttr, attrGet, attrSet, attrsOf } from './token';

/** A copy of the fence's token whose class names the language, so that rendering it again gives the same. */
function withLanguage(rendering: Rendering, fence: TokenView, language: string): TokenView {
  const copy = new rendering.tokens.Token(fence.type, fence.tag, 0);
  copy.attrs = attrsOf(fence).map(asAttr);
  const [classes, added] = [attrGet(fence, 'class'), rendering.textOf(rendering.options.get('lang_prefix')) + language];
  attrSet(copy, 'class', classes === null ? added : `${rendering.textOf(classes)} ${added}`);
  return copy;
}

const fence: RenderRule = (rendering, token) => {
  const [language] = admit(stock.utils.unescapeAll(token.info)).trim().split(/\s/, 1);
  const highlight = rendering.options.get('highlight');
  const highlighted = isTruthy(highlight) ? rendering.vm.call(highlight, token.content, language) : null;
  const code = isTruthy(highlighted) ? rendering.textOf(highlighted) : escapeValue(token.content);
  if (code.startsWith('<pre')) return `${code}\n`;
  const attrs = rendering.attrs(language === '' ? token : withLanguage(rendering, token, language));
  return `<pre><code${attrs}>${code}</code></pre>\n`;
};

const lineBreak: RenderRule = (rendering) => (rendering.isOn('xhtml_out') ? '<br />\n' : '<br>\n');
const verbatim: RenderRule = (_, token) => token.content;

const RULES: Readonly<Record<string, RenderRule>> = {
  code_inline: (rendering, token) => `<code${rendering.attrs(token)}>${escapeValue(token.content)}</code>`,
  code_block: (rendering, token) => `<pre${rendering.attrs(token)}><code>${escapeValue(token.content)}</code></pre>\n`,
  fence,
  image(rendering, token, tokens, index) {
    attrSet(token, 'alt', rendering.plainText(token));
    return rendering.tag(token, tokens, index);
  },
  hardbreak: lineBreak,
  softbreak: (rendering, ...rest) => (rendering.isOn('breaks') ? lineBreak(rendering, ...rest) : '\n'),
  text: (_, token) => escapeValue(token.content),
  html_block: verbatim,
  html_inline: verbatim,
  emoji: verbatim,
};

/** Nothing changes it. */
const NO_OPTIONS = new Dict();
const options = dict('options').optional();
const env = any('env').optional();

function renderOne(rendering: Rendering, rule: RenderRule, tokens: List, index: number): string {
  if (!(index in tokens)) throw new Fault('RangeError', `there is no token ${index} among ${tokens.length}`);
  return rule(rendering, rendering.view(tokens[index]), tokens, index);
}

const home = part('render_rules');

for (const [name, rule] of Object.entries(RULES)) {
  home.define(name, {
    doc: 'A built-in render rule.',
    params: [list('tokens'), number('index'), options, env, Renderer.param('renderer').optional()],
    run: (tokens, index, given = NO_OPTIONS, env, renderer, vm) =>
      renderOne(new Rendering(vm, renderer ?? vm.construct(Renderer), given, env), rule, tokens, index),
  });
  builtInRules.set(home.members.get(name) as FunctionSpec, rule);
}

part('renderer').constant('default_rules', {
  doc: 'The rules that a new renderer starts with.',
  value: defaultRenderRules,
});

for (const [name, method, doc] of [
  ['render', 'blocks', 'The HTML for the tokens that `parse` gives.'],
  ['render_inline', 'ownInline', 'The HTML for the children of an `inline` token.'],
  ['render_inline_as_text', 'ownPlainText', 'The text of such children without markup, and not escaped.'],
] as const) {
  Renderer.define(name, {
    doc,
    params: [list('tokens'), options, env],
    run: (self, tokens, given = NO_OPTIONS, env, vm) => rejoin(new Rendering(vm, self, given, env)[method](tokens)),
  });
}

Renderer.define('render_token', {
  doc: 'The opening or closing tag of the token at the index, with the line breaks around it.',
  params: [list('tokens'), number('index'), options],
  example: ["markdown.Renderer().render_token(markdown().parse('# Hi'), 0)", '<h1 id="hi">'],
  run: (self, tokens, index, given = NO_OPTIONS, vm) =>
    renderOne(new Rendering(vm, self, given), (rendering, ...rest) => rendering.ownTag(...rest), tokens, index),
});

Renderer.define('render_attrs', {
  doc: 'The attributes of the token, escaped, each after a space.',
  params: [any('token')],
  run: (self, token, vm) => {
    const rendering = new Rendering(vm, self, NO_OPTIONS);
    return rendering.ownAttrs(rendering.view(token));
  },
});
