import { fstatSync } from 'node:fs';
import type tty from 'node:tty';
import { succeeds } from '../errors';

/** Node's tty module loads its whole network stack, so it is asked only about character devices. */
export function isTerminal(fd: number): boolean {
  if (!succeeds(() => fstatSync(fd)) || !fstatSync(fd).isCharacterDevice()) return false;
  return (require('node:tty') as typeof tty).isatty(fd);
}
