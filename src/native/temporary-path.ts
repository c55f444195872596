// Names for our own temporary files.

import type nodeOs from 'node:os';
import { join } from 'node:path';

/** In the system's temporary folder. Nothing has it yet, and nobody can foresee it. */
export function temporaryPath(): string {
  return join((require('node:os') as typeof nodeOs).tmpdir(), `blade-${crypto.randomUUID()}`);
}
