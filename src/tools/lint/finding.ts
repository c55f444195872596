// What the linter reports, and what each of its checks is given.

import type { Source, Span } from '../../lexer/source';
import type { Inference } from '../analysis/inference';
import type { Program } from '../analysis/program';
import type { SourceFile } from '../analysis/source-file';
import type { Surroundings } from './surroundings';

export type Rule =
  'syntax' | 'import' | 'undefined' | 'member' | 'arguments' | 'type' | 'unused' | 'unreachable' | 'trap';

export interface Finding {
  /** An error is sure to raise if it is reached, or keeps the program from starting. */
  readonly severity: 'error' | 'warning';
  readonly rule: Rule;
  readonly message: string;
  readonly hint?: string;
  readonly source: Source;
  readonly span: Span;
}

export type Report = (rule: Rule, span: Span, message: string, hint?: string) => void;

export interface Context {
  readonly file: SourceFile;
  readonly program: Program;
  /** It knows only what is certain. */
  readonly inference: Inference;
  readonly surroundings: Surroundings;
  readonly error: Report;
  readonly warn: Report;
}

export type Check = (context: Context) => void;
