import MarkdownIt, { type Env as NativeEnv, type Token } from 'markdown-it';
import type { ClassSpec } from '../../../vm/declare/specs';
import { unitsAt } from '../../../vm/values/char-index';
import { edit, type Fields, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { appendItem, type List } from '../../../vm/values/list';
import { asIndex, asList, asText, asWhole } from '../checks';
import { InlineState } from '../module';
import { DelimiterLists } from './delimiters';
import { NO_POSITIONS } from './positions';
import type { Owner, State } from './state';

export class Inline extends MarkdownIt.StateInline implements State {
  readonly spec: ClassSpec = InlineState;
  face: Instance | undefined = undefined;
  positions = NO_POSITIONS;
  private readonly delimiterArrays = [this.delimiters];
  private lists: DelimiterLists | undefined = undefined;

  constructor(
    src: string,
    readonly owner: Owner,
    env: object,
    tokens: unknown[],
  ) {
    super(src, owner.md, env as NativeEnv, tokens as Token[]);
  }

  /** What no rule takes is passed over a unit at a time, and Blade has no position for half a character. */
  get isInsideChar(): boolean {
    return this.pos > 0 && unitsAt(this.src, this.pos - 1) === 2;
  }

  override pushPending(): Token {
    const token = this.append('text', '', 0, this.pendingLevel);
    token.content = this.pending;
    this.pending = '';
    return token;
  }

  /** What lies between an opening and a closing token has delimiters of its own. */
  override push(type: string, tag: string, nesting: number): Token {
    if (this.pending !== '') this.pushPending();
    if (nesting !== 0) this.lists?.publish(this.delimiters);
    if (nesting < 0) {
      this.level--;
      this.delimiters = this._prev_delimiters.pop() ?? this.delimiters;
    }
    const token = this.append(type, tag, nesting, this.level);
    if (nesting > 0) {
      this.level++;
      this._prev_delimiters.push(this.delimiters);
      this.delimiterArrays.push((this.delimiters = []));
    }
    this.tokens_meta.push(nesting > 0 ? { delimiters: this.delimiters } : undefined);
    this.pendingLevel = this.level;
    return token;
  }

  private append(type: string, tag: string, nesting: number, level: number): Token {
    const token = new this.owner.tokens.Token(type, tag, nesting);
    edit(token).$level = level;
    return this.tokens[this.tokens.push(token as unknown as Token) - 1];
  }

  /** Runs built-in rules that read or change the delimiters. */
  whilePairing(pair: () => void): void {
    if (this.lists === undefined) return pair();
    this.lists.publish(this.delimiters);
    this.lists.whilePairing(pair);
  }

  /** The codes of the characters of which it has delimiters. */
  get markers(): number[] {
    const markers: number[] = [];
    for (const delimiters of this.delimiterArrays) {
      for (const { marker } of delimiters) if (!markers.includes(marker)) markers.push(marker);
    }
    return markers;
  }

  furnish(face: Fields): void {
    face.$tokens_meta = [];
    // Rules that were modelled on the built-in ones keep their own notes in these.
    face.$cache = new Dict();
    face.$backticks = new Dict();
    face.$backticks_scanned = false;
  }

  publish(face: Fields): void {
    const { positions } = this;
    const lists = (this.lists ??= new DelimiterLists());
    face.$pos = positions.toChars(this.pos);
    face.$pos_max = positions.toChars(this.posMax);
    face.$pending = this.pending;
    face.$pending_level = this.pendingLevel;
    face.$level = this.level;
    face.$link_level = this.linkLevel;
    face.$delimiters = lists.publish(this.delimiters);
    this.publishMeta(asList(face.$tokens_meta, 'state.tokens_meta'), lists);
  }

  private publishMeta(published: List, lists: DelimiterLists): void {
    while (published.length < this.tokens_meta.length) {
      const delimiters = this.tokens_meta[published.length]?.delimiters;
      appendItem(published, delimiters === undefined ? null : Dict.of({ delimiters: lists.publish(delimiters) }));
    }
  }

  absorb(face: Instance): void {
    const { positions } = this;
    this.pos = positions.toUnits(asIndex(face.$pos, 'state.pos'));
    this.posMax = positions.toUnits(asIndex(face.$pos_max, 'state.pos_max'));
    this.pending = asText(face.$pending, 'state.pending');
    this.pendingLevel = asWhole(face.$pending_level, 'state.pending_level');
    this.level = asWhole(face.$level, 'state.level');
    this.linkLevel = asWhole(face.$link_level, 'state.link_level');
    (this.lists ??= new DelimiterLists()).absorb(this.delimiters, asList(face.$delimiters, 'state.delimiters'));
  }
}
