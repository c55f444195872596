// What markdown-it's rules find as `state.md`. It keeps nothing of its own: every answer comes from the fields of a
// `Markdown`, so that plugins, subclasses and threads all see one truth.

import type { MarkdownIt } from 'markdown-it';
import { Fault } from '../../../vm/errors';
import { edit, fieldKey, type Instance } from '../../../vm/values/class';
import { admit } from '../../../vm/values/text';
import { isTruthy, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { asInstance, asText } from '../checks';
import { BlockCore, BlockParser, InlineParser, Markdown } from '../module';
import { Helpers } from './helpers';
import { Options } from './options';
import { Blocks, CorePasses, Inlines, stateOf, type StateClass } from './parsers';
import type { Owner, State } from './state';
import { stock } from './stock';
import { Tokens } from './tokens';

export class Engine implements Owner {
  readonly md = this as unknown as MarkdownIt;
  readonly tokens: Tokens;
  readonly options: Options;
  readonly helpers = new Helpers(this);
  readonly linkify = stock.linkify;
  private blocks: Blocks | undefined = undefined;
  private inlines: Inlines | undefined = undefined;

  constructor(
    readonly vm: Vm,
    readonly face: Instance,
  ) {
    this.tokens = vm.service(Tokens);
    this.options = new Options(face);
  }

  get core(): CorePasses {
    return new CorePasses(asInstance(BlockCore, this.face.$core, 'md.core'));
  }

  get block(): Blocks {
    const { $block } = this.face;
    if (this.blocks !== undefined && this.blocks.face === $block) return this.blocks;
    return (this.blocks = new Blocks(asInstance(BlockParser, $block, 'md.block')));
  }

  get inline(): Inlines {
    const { $inline } = this.face;
    if (this.inlines !== undefined && this.inlines.face === $inline) return this.inlines;
    return (this.inlines = new Inlines(asInstance(InlineParser, $inline, 'md.inline')));
  }

  validateLink(url: string): boolean {
    return isTruthy(this.call('validate_link', url));
  }

  normalizeLink(url: string): string {
    return asText(this.call('normalize_link', url), 'what normalize_link gives');
  }

  normalizeLinkText(url: string): string {
    return asText(this.call('normalize_link_text', url), 'what normalize_link_text gives');
  }

  private call(name: string, url: string): Value {
    const { vm, face } = this;
    return face.class.methods.has(name) ? vm.invoke(face, name, admit(url)) : vm.call(face[fieldKey(name)], admit(url));
  }
}

export const engineOf = (vm: Vm, md: Value): Engine => new Engine(vm, asInstance(Markdown, md, 'state.md'));

/** Runs markdown-it's code, whose own errors can only come of what a plugin has done. */
export function guarded<Result>(code: () => Result): Result {
  try {
    return code();
  } catch (error) {
    if (error instanceof TypeError) {
      throw new Fault('TypeError', 'a plugin has left tokens, delimiters or line marks that do not fit together');
    }
    throw error instanceof Error && error.name === 'Error' ? new Fault('Exception', error.message) : error;
  }
}

/** Runs markdown-it's code for Blade code that has passed a state. */
export function withState<S extends State, Result>(
  vm: Vm,
  Kind: StateClass<S>,
  face: Instance,
  code: (state: S) => Result,
): Result {
  return guarded(() => {
    const state = stateOf(Kind, face, () => engineOf(vm, face.$md));
    const result = code(state);
    state.publish(edit(face));
    return result;
  });
}
