// The host's callbacks as a VM's streams.

import { types } from 'node:util';
import { processStreams, type Streams } from '../system/streams/process-streams';
import { bytesOf } from '../system/streams/descriptors';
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
    const text = isText
      ? data
      : (this.decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(bytesOf(data), { stream: true });
    if (text !== '') this.receive(text);
  }

  flush(): void {}
}

/** Bytes are copied, since the host may use its buffer again and the script may change what it reads. */
function pieceOfInput(piece: unknown): Uint8Array {
  if (piece === undefined || piece === null) return new Uint8Array(0);
  if (typeof piece === 'string') return bytesOf(piece);
  if (types.isUint8Array(piece)) return new Uint8Array(piece);
  throw new TypeError('stdin must give a string, a Uint8Array or nothing');
}

function inputOf(stdin: BladeOptions['stdin'], callHost: HostCall): Input {
  if (typeof stdin === 'function') return { read: () => callHost(() => pieceOfInput(stdin())) };
  const pieces = [pieceOfInput(stdin)];
  return { read: () => pieces.pop() ?? new Uint8Array(0) };
}

export function streamsOf({ stdin, stdout, stderr, ownsProcess }: BladeOptions, callHost: HostCall): Streams {
  const outputTo = (receive: (text: string) => void): Output => new TextOutput((text) => callHost(() => receive(text)));
  return {
    stdin: stdin === undefined && ownsProcess ? processStreams().stdin : inputOf(stdin, callHost),
    stdout: stdout ? outputTo(stdout) : processStreams().stdout,
    stderr: stderr ? outputTo(stderr) : processStreams().stderr,
  };
}
