// Blocking reads and buffered writes on file descriptors.

import { readSync, writevSync } from 'node:fs';
import { blocking } from '../../native/blocking';
import { lazy } from '../../native/koffi';
import { Halt } from '../../vm/errors';
import type { Input, Output } from '../../vm/host';
import { encodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import { asFault, errorCode } from '../errors';
import { pause } from '../pause';
import { translatorFor } from '../terminal';

const BUFFER_SIZE = 1 << 16;

/** What a shell reports for a program that SIGPIPE ended. */
const BROKEN_PIPE_STATUS = 141;
const NO_READER = ['EPIPE', 'EOF'];

/** After a signal, the pause lets Ctrl-C take effect before the call blocks again. */
const RETRY_PAUSES: Readonly<Record<string, number | undefined>> = { EAGAIN: 1, EINTR: 50 };

export function retrying(transfer: () => number): number {
  for (;;) {
    try {
      return blocking(transfer);
    } catch (error) {
      const delay = RETRY_PAUSES[errorCode(error) ?? ''];
      if (delay === undefined) throw error;
      pause(delay);
    }
  }
}

export function bytesOf(data: string | Uint8Array): Uint8Array {
  if (typeof data !== 'string') return data;
  return hasStrayBytes(data) ? encodeUtf8(data) : Buffer.from(data);
}

/** Gathers small writes into large ones. What a failed write held is dropped, so that the failure is raised once. */
export class WriteBuffer {
  private text = '';
  private outgoing: Uint8Array | undefined = undefined;
  private sent = 0;

  /**
   * `emit` writes some of the bytes and says how many. Ctrl-C takes effect as a function is entered, and a write that
   * went uncounted would be made again. So `emit` calls nothing once it has written, and neither does `writevSync`.
   */
  constructor(private readonly emit: (bytes: Uint8Array) => number) {}

  get isEmpty(): boolean {
    return this.text === '' && this.outgoing === undefined;
  }

  write(data: string | Uint8Array): void {
    if (typeof data !== 'string') {
      this.flush();
      this.outgoing = data;
      this.flush();
    } else if ((this.text += data).length >= BUFFER_SIZE) {
      this.flush();
    }
  }

  /** Ctrl-C may cut this short anywhere; the next call goes on from there. */
  flush(): void {
    while (!this.isEmpty) {
      if (this.outgoing === undefined) [this.outgoing, this.text] = [bytesOf(this.text), ''];
      const rest = this.outgoing.subarray(this.sent);
      try {
        this.sent += retrying(() => this.emit(rest));
        if (this.sent === this.outgoing.length) [this.outgoing, this.sent] = [undefined, 0];
      } catch (error) {
        [this.outgoing, this.sent, this.text] = [undefined, 0, ''];
        throw error;
      }
    }
  }
}

/** Standard output or standard error. Once nobody reads it, the program ends quietly. */
export class DescriptorOutput implements Output {
  private readonly buffer = new WriteBuffer((bytes) => this.emit(bytes));
  private readonly translator = lazy(() => translatorFor(this.fd) ?? false);

  constructor(
    readonly fd: number,
    private readonly flushes: 'always' | 'lines' | 'when full',
    /** Flushed first, so that the two streams keep their order. */
    private readonly sibling?: Output,
  ) {}

  write(data: string | Uint8Array): void {
    this.sibling?.flush();
    this.buffer.write(data);
    if (this.flushes === 'when full') return;
    if (this.flushes === 'always' || typeof data !== 'string' || data.includes('\n')) this.buffer.flush();
  }

  flush(): void {
    this.buffer.flush();
  }

  private emit(bytes: Uint8Array): number {
    const translator = this.translator();
    try {
      return retrying(() => (translator ? translator.write(this.fd, bytes) : writevSync(this.fd, [bytes])));
    } catch (error) {
      throw NO_READER.includes(errorCode(error) ?? '') ? new Halt('exit', BROKEN_PIPE_STATUS) : asFault(error);
    }
  }
}

export class DescriptorInput implements Input {
  private readonly translator = lazy(() => translatorFor(this.fd) ?? false);

  constructor(readonly fd: number) {}

  read(): Uint8Array {
    const translator = this.translator();
    const buffer = Buffer.allocUnsafe(BUFFER_SIZE);
    try {
      return buffer.subarray(
        0,
        retrying(() => (translator ? translator.read(this.fd, buffer) : readSync(this.fd, buffer))),
      );
    } catch (error) {
      if (['EOF', 'EBADF'].includes(errorCode(error) ?? '')) return buffer.subarray(0, 0);
      throw asFault(error);
    }
  }
}
