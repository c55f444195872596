// A place in a file that the editor asks about.

import type { Inference } from '../analysis/inference';
import type { SourceFile } from '../analysis/source-file';

export interface Cursor {
  readonly file: SourceFile;
  readonly offset: number;
  /** It goes by what is likely. */
  readonly inference: Inference;
}
