// One running command, and the pipes from it.

import fs from 'node:fs';
import { blocking } from '../../native/blocking';
import { thisOs } from '../../native/os';
import type { Command } from '../../native/os/interface';
import { system, systemFault } from '../errors';
import { retrying } from '../streams/descriptors';

/** What a pipe holds. */
const PIECE_BYTES = 1 << 16;

export type Sink = (piece: Uint8Array) => void;

const inbox = Buffer.allocUnsafeSlow(PIECE_BYTES);

export class Job {
  private readonly commands = thisOs().commands;
  /** `undefined` unless it has been started and not yet reaped. */
  private process: Command | undefined = undefined;
  /** By the reading end of each pipe that is still open. */
  private readonly sinks = new Map<number, Sink>();
  private readonly writingEnds: number[] = [];

  /** Once it has been reaped. */
  status = -1;

  /** `failure` begins the message of an error. */
  constructor(private readonly failure: string) {}

  get isRunning(): boolean {
    const status = this.process?.reap();
    if (status !== undefined) [this.process, this.status] = [undefined, status];
    return this.process !== undefined;
  }

  /** Gives the end that the command is to write to. */
  pipeTo(sink: Sink): number {
    const pipe = this.commands.openPipe();
    if (typeof pipe === 'string') throw systemFault(pipe, this.failure);
    this.sinks.set(pipe.reading, sink);
    this.writingEnds.push(pipe.writing);
    return pipe.writing;
  }

  begin(started: Command | string): void {
    if (typeof started === 'string') throw systemFault(started, this.failure);
    this.process = started;
    this.closeWritingEnds();
  }

  feeds(sink: Sink): boolean {
    return [...this.sinks.values()].includes(sink);
  }

  /** Passes on what arrives within the time. False if nothing did. */
  pump(withinMs: number): boolean {
    const ready = blocking(() => this.commands.readableAmong([...this.sinks.keys()], withinMs));
    for (const fd of ready) {
      const count = system(() => retrying(() => fs.readSync(fd, inbox)));
      if (count > 0) this.sinks.get(fd)?.(Buffer.from(inbox.subarray(0, count)));
      else this.closePipe(fd);
    }
    return ready.length > 0;
  }

  kill(): void {
    this.process?.kill();
  }

  closePipes(): void {
    this.closeWritingEnds();
    for (const fd of this.sinks.keys()) this.closePipe(fd);
  }

  private closeWritingEnds(): void {
    for (const fd of this.writingEnds.splice(0)) this.commands.closeEnd(fd);
  }

  private closePipe(fd: number): void {
    this.sinks.delete(fd);
    this.commands.closeEnd(fd);
  }
}
