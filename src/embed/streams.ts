// The host's callbacks as a VM's streams.

import type { Input, Output, Streams } from '../vm/host';
import { encodeUtf8, hasStrayBytes } from '../vm/values/utf8';
import { isBytes } from './brands';
import type { BladeOptions } from './options';
import { platform } from './platform';

/** Runs the host's own code, so that what it throws becomes a Blade exception. */
export type HostCall = <T>(call: () => T) => T;

export class TextOutput implements Output {
  /** Keeps a character whose bytes are written one by one. */
  private decoder: InstanceType<typeof TextDecoder> | undefined = undefined;

  constructor(private readonly receive: (text: string) => void) {}

  write(data: string | Uint8Array): void {
    const text = typeof data === 'string' && !hasStrayBytes(data) ? data : this.decode(data);
    if (text !== '') this.receive(text);
  }

  flush(): void {}

  private decode(data: string | Uint8Array): string {
    this.decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return this.decoder.decode(typeof data === 'string' ? encodeUtf8(data) : data, { stream: true });
  }
}

/** Bytes are copied, since the host may use its buffer again and the script may change what it reads. */
function pieceOfInput(piece: unknown): Uint8Array {
  if (piece === undefined || piece === null) return new Uint8Array(0);
  if (typeof piece === 'string') return encodeUtf8(piece);
  if (isBytes(piece)) return new Uint8Array(piece);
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
    stdin: stdin === undefined && ownsProcess ? platform.streams().stdin : inputOf(stdin, callHost),
    stdout: stdout ? outputTo(stdout) : platform.streams().stdout,
    stderr: stderr ? outputTo(stderr) : platform.streams().stderr,
  };
}
