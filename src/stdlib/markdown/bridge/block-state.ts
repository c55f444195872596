import MarkdownIt, { type Env as NativeEnv, type Token } from 'markdown-it';
import type { ClassSpec } from '../../../vm/declare/specs';
import { edit, type Fields, type Instance } from '../../../vm/values/class';
import type { List } from '../../../vm/values/list';
import { isTruthy } from '../../../vm/values/value';
import { asIndex, asList, asText, asWhole } from '../checks';
import { BlockState } from '../module';
import { converted, lend, type Conversion } from './lists';
import { NO_POSITIONS } from './positions';
import type { Owner, State } from './state';

export class Block extends MarkdownIt.StateBlock implements State {
  readonly spec: ClassSpec = BlockState;
  face: Instance | undefined = undefined;
  /** For markdown-it-deflist. */
  ddIndent = -1;
  positions = NO_POSITIONS;

  constructor(
    src: string,
    readonly owner: Owner,
    env: object,
    tokens: unknown[],
  ) {
    super(src, owner.md, env as NativeEnv, tokens as Token[]);
  }

  override push(type: string, tag: string, nesting: number): Token {
    // C Blade has no token for a link definition, and plugins count on a token's neighbours.
    if (type === 'reference_definition') return new MarkdownIt.Token(type, tag, 0);
    const token = new this.owner.tokens.Token(type, tag, nesting);
    const fields = edit(token);
    fields.$block = true;
    fields.$level = nesting < 0 ? --this.level : nesting > 0 ? this.level++ : this.level;
    return this.tokens[this.tokens.push(token as unknown as Token) - 1];
  }

  /** A line that a plugin names. One past the last means the end of the text. */
  lineAt(line: number, what: string): number {
    return asIndex(line, what, this.sCount.length - 1);
  }

  furnish(face: Fields): void {
    const { positions, bMarks, eMarks, tShift } = this;
    const inChars = (marks: number[]): List =>
      positions.areAlike ? marks : marks.map((unit) => positions.toChars(unit));
    face.$b_marks = inChars(bMarks);
    face.$e_marks = inChars(eMarks);
    face.$t_shift = positions.areAlike
      ? tShift
      : tShift.map((shift, line) => positions.toChars(bMarks[line] + shift) - positions.toChars(bMarks[line]));
    face.$s_count = this.sCount;
    face.$bs_count = this.bsCount;
    face.$result = '';
  }

  publish(face: Fields): void {
    face.$line = this.line;
    face.$line_max = this.lineMax;
    face.$level = this.level;
    face.$blk_indent = this.blkIndent;
    face.$list_indent = this.listIndent;
    face.$dd_indent = this.ddIndent;
    face.$tight = this.tight;
    face.$parent_type = this.parentType;
  }

  absorb(face: Instance): void {
    this.shareMarks(face);
    this.line = asIndex(face.$line, 'state.line');
    this.lineMax = asIndex(face.$line_max, 'state.line_max', this.sCount.length - 1);
    this.level = asWhole(face.$level, 'state.level');
    this.blkIndent = asIndex(face.$blk_indent, 'state.blk_indent');
    this.listIndent = asWhole(face.$list_indent, 'state.list_indent');
    this.ddIndent = asWhole(face.$dd_indent, 'state.dd_indent');
    this.tight = isTruthy(face.$tight);
    this.parentType = asText(face.$parent_type, 'state.parent_type');
  }

  /** Both sides change the marks of lines, so the face's lists are the only ones. */
  private shareMarks(face: Instance): void {
    const { positions } = this;
    const starts = asList(face.$b_marks, 'state.b_marks');
    const ends = asList(face.$e_marks, 'state.e_marks');
    const shifts = asList(face.$t_shift, 'state.t_shift');
    this.sCount = lend(asList(face.$s_count, 'state.s_count'));
    this.bsCount = lend(asList(face.$bs_count, 'state.bs_count'));
    if (positions.areAlike) {
      this.bMarks = lend(starts);
      this.eMarks = lend(ends);
      this.tShift = lend(shifts);
      return;
    }
    const place: Conversion = { read: (char) => positions.toUnits(char), write: (unit) => positions.toChars(unit) };
    this.bMarks = converted(starts, place);
    this.eMarks = converted(ends, place);
    this.tShift = converted(shifts, {
      read: (chars, line) => positions.toUnits(Number(starts[line]) + chars) - this.bMarks[line],
      write: (units, line) => positions.toChars(this.bMarks[line] + units) - Number(starts[line]),
    });
  }
}
