// The built-in rules, under C Blade's names and in its order. Each is a Blade function too, which a plugin may call.

import { any, number } from '../../vm/declare/params';
import type { FunctionSpec, ModuleSpec } from '../../vm/declare/specs';
import type { Instance } from '../../vm/values/class';
import { admit } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { anchor } from './anchor';
import { Block } from './bridge/block-state';
import type { Rule } from './bridge/chains';
import { Core } from './bridge/core-state';
import { withState } from './bridge/engine';
import { Inline } from './bridge/inline-state';
import { blockRules, coreRules, inlineRules, pairRules, type RuleKind } from './bridge/rules';
import { stock } from './bridge/stock';
import { emoji } from './emoji';
import { BlockState, CoreState, InlineState, partIn } from './module';
import { newRuler } from './ruler';

/** The markers of the rules that are a pair of functions, `tokenize` and `post_process`. */
const PAIRED = { strikethrough: '~', insert: '+', mark: '=', emphasis: '*_' };
const NAMES_IN_STOCK: Partial<Record<string, string>> = { insert: 'ins', subscript: 'sub', superscript: 'sup' };
const DOC = 'A built-in rule.';

interface Family<Args extends unknown[]> {
  readonly kind: RuleKind<Args>;
  readonly folder: string;
  readonly names: string;
  readonly stock: { readonly __rules__: readonly { name: string; fn: unknown; alt: string[] }[] };
  /** The characters with which a rule's markup can start. One that is not named is tried everywhere. */
  readonly openers?: Partial<Record<string, string>>;
  /** What a paired rule's function is called. */
  readonly half?: string;
  /** Rules that take the place of the stock one, which they are given if there is one. */
  readonly own?: Partial<Record<string, (fromStock: Rule<Args>) => Rule<Args>>>;
  readonly define: (home: ModuleSpec, name: string, rule: Rule<Args>) => void;
}

/** Gives the function that makes a ruler with these rules. */
function declare<Args extends unknown[]>(family: Family<Args>): (vm: Vm) => Instance {
  const rules = family.names.split(/\s+/).map((name) => {
    const found = family.stock.__rules__.find((rule) => rule.name === (NAMES_IN_STOCK[name] ?? name));
    const fromStock = found?.fn as Rule<Args>;
    const rule = family.own?.[name]?.(fromStock) ?? fromStock;
    const [home, member] = [partIn(family.folder, name), (name in PAIRED && family.half) || name];
    family.define(home, member, rule);
    const spec = home.members.get(member) as FunctionSpec;
    family.kind.builtIn.set(spec, { rule, openers: family.openers?.[name] });
    return { name, spec, alt: found?.alt ?? [] };
  });
  return (vm) =>
    newRuler(
      vm,
      rules.map(({ name, spec, alt }) => ({ name, enabled: true, fn: vm.builtins.functionOf(spec), alt: [...alt] })),
    );
}

export const coreRuler = declare({
  kind: coreRules,
  folder: 'core',
  names: 'normalize block inline linkify emoji replacements smartquotes text_join anchor',
  stock: stock.core.ruler,
  own: { emoji: () => emoji, anchor: () => anchor },
  define: (home, name, rule) =>
    home.define(name, {
      doc: DOC,
      params: [CoreState.param('state')],
      run: (face, vm) => void withState(vm, Core, face, rule),
    }),
});

export const blockRuler = declare({
  kind: blockRules,
  folder: 'block',
  names: 'table code fence blockquote hr list reference html_block heading lheading deflist paragraph',
  stock: stock.block.ruler,
  openers: {
    fence: '`~',
    blockquote: '>',
    hr: '*-_',
    list: '*+-0123456789',
    reference: '[',
    html_block: '<',
    heading: '#',
  },
  define: (home, name, rule) =>
    home.define(name, {
      doc: DOC,
      params: [BlockState.param('state'), number('start_line'), number('end_line'), any('silent').optional()],
      run: (face, start, end, silent, vm) =>
        withState(vm, Block, face, (state) => {
          const [first, last] = [state.lineAt(start, 'start_line'), state.lineAt(end, 'end_line')];
          return rule(state, first, last, isTruthy(silent)) === true;
        }),
    }),
});

/** Up to the next character at which a rule, or a plugin's, may find markup. */
const PLAIN_TEXT = /[^\n!#$%&*+\-:<=>@[\\\]^_`{}~]*/y;

/** markdown-it's takes a call for each character. */
function text(state: Inline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  PLAIN_TEXT.lastIndex = pos;
  const end = PLAIN_TEXT.test(src) ? Math.min(PLAIN_TEXT.lastIndex, posMax) : pos;
  if (end <= pos) return false;
  if (!silent) state.pending += src.slice(pos, end);
  state.pos = end;
  return true;
}

/** An entity may stand for a character that the program has not met. */
function admitting(entity: Rule<[Inline, boolean]>): Rule<[Inline, boolean]> {
  return (state, silent) => {
    const matches = entity(state, silent);
    if (matches === true && !silent) admit(state.tokens[state.tokens.length - 1].content);
    return matches;
  };
}

export const inlineRuler = declare({
  kind: inlineRules,
  folder: 'inline',
  names: `text linkify newline escape backticks strikethrough insert mark emphasis subscript superscript link image
    autolink html_inline entity`,
  stock: stock.inline.ruler,
  half: 'tokenize',
  openers: {
    ...PAIRED,
    ...{ linkify: ':', newline: '\n', escape: '\\', backticks: '`', subscript: '~', superscript: '^' },
    ...{ link: '[', image: '!', autolink: '<', html_inline: '<', entity: '&' },
  },
  own: { text: () => text, entity: admitting },
  define: (home, name, rule) =>
    home.define(name, {
      doc: DOC,
      params: [InlineState.param('state'), any('silent').optional()],
      run: (face, silent, vm) => withState(vm, Inline, face, (state) => rule(state, isTruthy(silent)) === true),
    }),
});

export const pairRuler = declare({
  kind: pairRules,
  folder: 'inline',
  names: 'balance_pairs strikethrough insert mark emphasis fragments_join',
  stock: stock.inline.ruler2,
  half: 'post_process',
  openers: PAIRED,
  define: (home, name, rule) =>
    home.define(name, {
      doc: DOC,
      params: [InlineState.param('state')],
      run: (face, vm) => withState(vm, Inline, face, (state) => state.whilePairing(() => rule(state))),
    }),
});
