// The host's callbacks as a VM's streams.

import { processStreams, type Streams } from '../stdlib/system/process-streams';
import { bytesOf } from '../stdlib/system/descriptors';
import type { Input, Output } from '../vm/host';
import { hasStrayBytes } from '../vm/values/utf8';
import type { BladeOptions } from './options';

/** Runs the host's own code, so that what it throws becomes a Blade exception. */
export type HostCall = <T>(call: () => T) => T;

class TextOutput implements Output {
  /** Keeps a character whose bytes are written one by one. */
  private decoder: InstanceType<typeof TextDecoder> | undefined = undefined;

  constructor(private readonly receive: (text: string) => void) {}

  write(data: string | Uint8Array): void {
    const isText = typeof data === 'string' && !hasStrayBytes(data);
    const text = isText ? data : (this.decoder ??= new TextDecoder()).decode(bytesOf(data), { stream: true });
    if (text !== '') this.receive(text);
  }

  flush(): void {}
}

function inputOf(stdin: BladeOptions['stdin'], callHost: HostCall): Input {
  const pieces = typeof stdin === 'function' ? [] : [stdin];
  return { read: () => bytesOf((typeof stdin === 'function' ? callHost(stdin) : pieces.pop()) ?? '') };
}

export function streamsOf({ stdin, stdout, stderr, ownsProcess }: BladeOptions, callHost: HostCall): Streams {
  const outputTo = (receive: (text: string) => void): Output => new TextOutput((text) => callHost(() => receive(text)));
  return {
    stdin: stdin === undefined && ownsProcess ? processStreams().stdin : inputOf(stdin, callHost),
    stdout: stdout ? outputTo(stdout) : processStreams().stdout,
    stderr: stderr ? outputTo(stderr) : processStreams().stderr,
  };
}
