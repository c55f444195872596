// Node keeps its descriptors from a child. A command that names one, as in `/dev/fd/7` or `<&7`, is handed that one.

import fs from 'node:fs';
import { succeeds } from '../errors';

const NAMED = /(?:\/dev\/fd\/|\/proc\/self\/fd\/|[<>]&\s*)(\d{1,7})\b/g;
const NAMES_ERROR = /\/dev\/stderr|\/fd\/2\b/;
const LAST_STANDARD = 2;

function statsOf(fd: number): fs.Stats | undefined {
  let stats: fs.Stats | undefined;
  succeeds(() => (stats = fs.fstatSync(fd)));
  return stats;
}

/** Node's own are sockets, event queues, and pipes whose two ends it has side by side. */
function isProgramsOwn(fd: number): boolean {
  const stats = statsOf(fd);
  if (stats === undefined) return false;
  if (!stats.isFIFO()) return stats.isFile() || stats.isDirectory() || stats.isCharacterDevice();
  return [fd - 1, fd + 1].every((other) => other <= LAST_STANDARD || statsOf(other)?.ino !== stats.ino);
}

export function descriptorsNamedIn(command: string): number[] {
  const named = Array.from(command.matchAll(NAMED), ([, digits]) => Number(digits));
  return named.filter((fd) => fd > LAST_STANDARD && isProgramsOwn(fd));
}

/** Linux will not open a socket by name, and that is what a service manager or Node gives a program as standard error. */
export function canServeAsError(fd: number, command: string): boolean {
  return !NAMES_ERROR.test(command) || statsOf(fd)?.isSocket() !== true;
}
