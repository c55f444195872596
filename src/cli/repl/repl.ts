// The REPL. It reads through the script's own standard input, so that `io.readline` inside it takes the next line.

import { Blade } from '../../embed/blade';
import { BladeError } from '../../embed/error';
import type { BladeOptions } from '../../embed/options';
import { processStreams } from '../../stdlib/system/process-streams';
import { decodeUtf8 } from '../../vm/values/utf8';
import { attempt, report } from '../outcome';

function* lines(): Generator<string> {
  const pieces: Uint8Array[] = [];
  for (let piece; (piece = processStreams().stdin.read()).length > 0;) pieces.push(piece);
  yield* decodeUtf8(Buffer.concat(pieces)).split('\n');
}

export function runRepl(options: BladeOptions): number {
  const blade = new Blade({ ...options, interactive: true });
  let pending = '';
  for (const line of lines()) {
    if (pending === '' && line.trim() === '.exit') break;
    const input = pending + line;
    pending = '';
    try {
      blade.execute(input);
    } catch (error) {
      if (error instanceof BladeError && error.status !== undefined)
        return attempt(() => blade.close()) || error.status;
      if (error instanceof BladeError && error.incomplete) pending = `${input}\n`;
      else report(error, { brief: true });
    }
  }
  return attempt(() => blade.close());
}
