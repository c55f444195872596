// Whole files of text, however an editor saved them.

import fs from 'node:fs';
import { decodeText, normalizeText, UNDECODABLE } from '../../lexer/decode';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { replaceThroughout } from '../../vm/values/long-text';
import { encodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import type { Vm } from '../../vm/vm';
import { system, systemPath } from '../errors';
import { Flaw } from './flaws';

export function readSaved(vm: Vm, path: string): Bytes {
  vm.flush();
  return new Bytes(system(() => fs.readFileSync(systemPath(path))));
}

export function save(vm: Vm, path: string, text: string): void {
  vm.flush();
  system(() => fs.writeFileSync(systemPath(path), encodeUtf8(text)));
}

/** For an encoding by one of the names that browsers know. */
export function decoderOf(encoding: string, options?: { fatal: true }): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, options);
  } catch {
    throw new Fault('ValueError', `unknown encoding '${encoding}'`, 'try utf-8, utf-16le, windows-1250 or shift_jis');
  }
}

/** Unless it is told that more may follow, Node 20 takes Windows-1252 for Latin-1, and loses the euro sign. */
export function decodeWhole(decoder: InstanceType<typeof TextDecoder>, bytes: Uint8Array): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Unlike a script, a file of data has no string that could mean a CR as it stands. */
export const withLineFeeds = (text: string): string => normalizeText(replaceThroughout(text, /\r\n?/g, '\n'));

/** Its lines end in `\n`. A string that was read from a file in UTF-16 still has that file's bytes. */
export function textOf(source: string | Bytes): string {
  if (typeof source === 'string' && !hasStrayBytes(source) && !source.includes('\0')) return withLineFeeds(source);
  const bytes = typeof source === 'string' ? encodeUtf8(source) : source.view;
  checkLength('string', bytes.length);
  const text = withLineFeeds(decodeText(bytes));
  const fault = text.includes(UNDECODABLE) ? text.search(/\p{Surrogate}/u) : -1;
  const at = fault >= 0 ? fault : text.indexOf('\0');
  if (at >= 0) throw Flaw.at(text, at, 'this is not text in UTF-8 or UTF-16; save it as UTF-8');
  return text;
}
