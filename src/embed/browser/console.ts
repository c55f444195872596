// What a script prints goes to the console, unless the host takes it.

import type { Output, Streams } from '../../vm/host';
import { TextOutput } from '../streams';

/** The console takes whole lines. */
function linesTo(log: (line: string) => void): Output {
  let unfinished = '';
  const output = new TextOutput((text) => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) log(line);
  });
  return {
    write: (data) => output.write(data),
    flush() {
      if (unfinished !== '') output.write('\n');
    },
  };
}

let streams: Streams | undefined;

/** `%s` keeps the console from reading the text as a format. */
export function consoleStreams(): Streams {
  return (streams ??= {
    stdin: { read: () => new Uint8Array(0) },
    stdout: linesTo((line) => console.log('%s', line)),
    stderr: linesTo((line) => console.error('%s', line)),
  });
}
