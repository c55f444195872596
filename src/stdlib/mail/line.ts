// A connection to a mail server, by lines.
//
// libcurl connects, encrypts and logs in. The commands are ours to send: libcurl would hang up at each refusal, which
// loses IMAP's selected folder and carries out POP3's deletions, and it cuts long replies short.

import { blocking } from '../../native/blocking';
import { socketOf, tryReceive, trySend } from '../../native/curl/connection';
import { CODE, CurlFailure } from '../../native/curl/library';
import { sockets } from '../../native/sockets';
import { bufferOf } from '../../system/binary';
import { bytesOf } from '../../system/streams/descriptors';
import { POLL_SLICE_MS } from '../../system/waiting';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { textOfBytes } from '../../vm/values/text';
import type { Session } from '../curl/session';

const RECEIVE_ERROR = 56;
const LINE_FEED = 10;

const scratch = new Uint8Array(1 << 16);

/** For all text that goes into a command or a header. */
export function oneLine(text: string, what: string): string {
  if (/[\r\n\0]/.test(text)) throw new Fault('ValueError', `${what} cannot contain a line break or a NUL character`);
  return text;
}

export function refusal(what: string, reply: string, hint?: string): Fault {
  return new Fault('Exception', `the server refused ${what}: ${reply.trim()}`, hint);
}

export class Line {
  /** What the server keeps for this connection, in a protocol's own terms. */
  state: string | undefined = undefined;
  private received = Bytes.zeros(0);
  private socket: number | undefined = undefined;
  private position = 0;
  private deadline = Infinity;
  /** Stays true if an exchange is cut off, after which nobody knows what the next reply belongs to. */
  private isMidway = false;

  constructor(
    private readonly session: Session,
    /** The scheme, host and port that worked. */
    readonly origin: string,
    /** What the server said while libcurl connected. */
    readonly opening: string,
    private readonly timeoutMs: number,
    private readonly isLogged: boolean,
  ) {}

  /** False also if the server has hung up since the last exchange. */
  get isUsable(): boolean {
    try {
      while (!this.isMidway && this.take()) continue;
    } catch (error) {
      if (!(error instanceof CurlFailure)) throw error;
      return false;
    }
    return !this.isMidway;
  }

  /** `talk` sends commands and reads all of their replies. */
  exchange<T>(talk: () => T): T {
    this.isMidway = true;
    this.deadline = performance.now() + (this.timeoutMs || Infinity);
    this.session.vm.flush();
    const result = talk();
    this.received.remove(0, this.position);
    this.position = 0;
    if (this.received.buffer.length > scratch.length) this.received = Bytes.copyOf(this.received.view);
    this.isMidway = false;
    return result;
  }

  writeLines(...commands: string[]): void {
    for (const command of commands) this.log('>', `${oneLine(command, 'a command')}\r\n`);
    this.write(bytesOf(`${commands.join('\r\n')}\r\n`));
  }

  write(data: Uint8Array): void {
    for (let at = 0; at < data.length;) {
      const count = trySend(this.session.easy, at === 0 ? data : data.subarray(at));
      if (count) at += count;
      else this.wait('write');
    }
  }

  /** With its line end. */
  readLine(): string {
    let end = this.received.view.indexOf(LINE_FEED, this.position);
    while (end < 0) {
      const from = this.received.length;
      this.awaitMore();
      end = this.received.view.indexOf(LINE_FEED, from);
    }
    const line = textOfBytes(this.read(end + 1 - this.position));
    this.log('<', line);
    return line;
  }

  /** Good until the exchange ends. It goes up to the next `mark`, which may begin `overlap` bytes back in what has been read. */
  readThrough(mark: Buffer, overlap = 0): Uint8Array {
    for (let from = this.position - overlap; ;) {
      const found = bufferOf(this.received.view).indexOf(mark, from);
      if (found >= 0) return this.read(found + mark.length - this.position);
      from = Math.max(from, this.received.length - mark.length + 1);
      this.awaitMore();
    }
  }

  read(count: number): Uint8Array {
    checkLength('string', count);
    while (this.received.length - this.position < count) this.awaitMore();
    return this.received.view.subarray(this.position, (this.position += count));
  }

  private awaitMore(): void {
    while (!this.take()) this.wait('read');
    this.checkTime();
  }

  /** False if nothing has arrived. */
  private take(): boolean {
    const count = tryReceive(this.session.easy, scratch);
    if (count === undefined) return false;
    if (count === 0) throw new CurlFailure(RECEIVE_ERROR, 'the server closed the connection');
    checkLength('string', this.received.length + count);
    this.received.append(scratch.subarray(0, count));
    return true;
  }

  private wait(to: 'read' | 'write'): void {
    this.checkTime();
    blocking(() => sockets.isReady((this.socket ??= socketOf(this.session.easy)), to, POLL_SLICE_MS));
  }

  private checkTime(): void {
    this.session.vm.host.poll?.();
    if (performance.now() > this.deadline)
      throw new CurlFailure(CODE.timedOut, `the server took longer than the timeout of ${this.timeoutMs} ms`);
  }

  private log(mark: string, line: string): void {
    if (this.isLogged) this.session.vm.host.stderr.write(`${mark} ${line}`);
  }
}
