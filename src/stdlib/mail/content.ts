// The MIME parts of a mail that is being sent: its texts and its attachments.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { buildHeaderValue } from 'nodemailer/lib/mime-funcs';
import * as quotedPrintable from 'nodemailer/lib/qp';
import { bufferOf, viewOf } from '../../system/binary';
import { system, systemPath } from '../../system/errors';
import { Fault } from '../../vm/errors';
import { replaceThroughout } from '../../vm/values/long-text';
import type { Vm } from '../../vm/vm';
import { typeOfName } from '../mime';
import { UNKNOWN_TYPE } from '../mime/types';
import { FOLD_WIDTH, LONGEST_LINE, spellHeader } from './headers';
import { oneLine } from './line';
import { textOfHtml } from './plain-text';

/** Before encoding, which adds a third. */
const LARGEST_MAIL_BYTES = 128 << 20;
/** A longer text goes in base64, which is much quicker to write. */
const LONGEST_QUOTED = 1 << 20;
const OVERLONG_LINE = new RegExp(`^.{${LONGEST_LINE}}`, 'm');
const [CR, LF] = [13, 10];

/** Text that begins a line or with a line end, or else lines of base64, which are too large to copy about as text. */
export type Piece = string | Uint8Array;

export interface Attached {
  readonly path: string;
  readonly name: string;
}

/** The base64 of the last mail's files, by their paths. Mails that are sent together often have the same. */
export type EncodedFiles = Map<string, Uint8Array>;

export interface Content {
  readonly text: string;
  readonly html: string;
  readonly attachments: readonly Attached[];
  /** The program's own, which is that of the text, or of the whole if it is a multipart one. */
  readonly type: string | undefined;
}

/** Written at the end of its room, and moved forward line by line. */
function base64Lines(data: Buffer): Uint8Array {
  const digits = data.toString('base64');
  const lineEnds = Math.max(0, Math.ceil(digits.length / FOLD_WIDTH) - 1);
  const lines = Buffer.allocUnsafe(digits.length + 2 * lineEnds);
  lines.write(digits, 2 * lineEnds, 'latin1');
  for (let from = 2 * lineEnds, to = 0; to < from; from += FOLD_WIDTH, to += FOLD_WIDTH + 2) {
    lines.copyWithin(to, from, from + FOLD_WIDTH);
    lines[to + FOLD_WIDTH] = CR;
    lines[to + FOLD_WIDTH + 1] = LF;
  }
  return lines;
}

function needsEncoding(text: string): boolean {
  if (/[^\t\r\n -~]/.test(text)) return true;
  return text.length > LONGEST_LINE && OVERLONG_LINE.test(text);
}

/** With the empty line that ends it. */
function headOfPart(type: string, encoding: string): string {
  return `${spellHeader('Content-Type', type)}Content-Transfer-Encoding: ${encoding}\r\n\r\n`;
}

function textPart(type: string, text: string): Piece[] {
  const content = replaceThroughout(text, /\r\n?|\n/g, '\r\n');
  if (!needsEncoding(content)) return [headOfPart(type, '7bit') + content];
  const data = bufferOf(viewOf(content));
  if (data.length > LONGEST_QUOTED) return [headOfPart(type, 'base64'), base64Lines(data)];
  return [headOfPart(type, 'quoted-printable') + quotedPrintable.wrap(quotedPrintable.encode(data), FOLD_WIDTH)];
}

function multipart(type: string, parts: readonly Piece[][]): Piece[] {
  const boundary = `=_${randomUUID()}`;
  const pieces: Piece[] = [`Content-Type: ${type};\r\n boundary="${boundary}"\r\n`];
  for (const part of parts) pieces.push(`\r\n--${boundary}\r\n`, ...part);
  pieces.push(`\r\n--${boundary}--\r\n`);
  return pieces;
}

function sizeOf(vm: Vm, { path }: Attached): number {
  vm.require('files', 'an attachment');
  const stats = system(() => fs.statSync(systemPath(path), { throwIfNoEntry: false }));
  if (stats?.isFile() !== true) throw new Fault('Exception', `file "${path}" not found`);
  return stats.size;
}

function encodedFile(path: string, known: EncodedFiles): Uint8Array {
  const encoded = known.get(path) ?? base64Lines(system(() => fs.readFileSync(systemPath(path))));
  known.set(path, encoded);
  return encoded;
}

function attachmentParts(vm: Vm, attachments: readonly Attached[], known: EncodedFiles): Piece[][] {
  const paths = new Set(attachments.map(({ path }) => path));
  for (const path of known.keys()) if (!paths.has(path)) known.delete(path);
  return attachments.map((attached) => [headOfAttachment(vm, attached), encodedFile(attached.path, known)]);
}

function headOfAttachment(vm: Vm, { path, name }: Attached): string {
  const types = [name, path].map((candidate) => typeOfName(vm, candidate));
  // MIME does not let these be in base64.
  const type = types.find((known) => known !== UNKNOWN_TYPE && !/^(message|multipart)\//.test(known)) ?? UNKNOWN_TYPE;
  const filename = oneLine(name, 'a file name').toWellFormed();
  const disposition = buildHeaderValue({ value: 'attachment', params: { filename } });
  return spellHeader('Content-Disposition', disposition) + headOfPart(type, 'base64');
}

function checkSize(vm: Vm, { text, html, attachments }: Content): void {
  const ofTexts = Buffer.byteLength(text || html) + Buffer.byteLength(html);
  if (attachments.reduce((sum, attached) => sum + sizeOf(vm, attached), ofTexts) > LARGEST_MAIL_BYTES)
    throw new Fault('ValueError', `a mail may hold ${LARGEST_MAIL_BYTES >> 20} MB`);
}

/** The text that stands in for HTML is never marked as HTML, or what the HTML escapes would come alive. */
function typeOfText({ type, html }: Content): string {
  if (type === undefined || /^multipart\//i.test(type) || (html !== '' && /^text\/html/i.test(type)))
    return 'text/plain; charset=utf-8';
  return /charset=/i.test(type) ? type : `${type}; charset=utf-8`;
}

/** From the last headers of the mail on. The last line has its end. */
export function spellContent(vm: Vm, content: Content, known: EncodedFiles): Piece[] {
  checkSize(vm, content);
  const { text, html, attachments, type = '' } = content;
  const plain = textPart(typeOfText(content), text || textOfHtml(html));
  const body = html ? multipart('multipart/alternative', [plain, textPart('text/html; charset=utf-8', html)]) : plain;
  if (attachments.length > 0) {
    const parts = [body, ...attachmentParts(vm, attachments, known)];
    return multipart(/^multipart\/[\w-]+/i.exec(type)?.[0] ?? 'multipart/mixed', parts);
  }
  const last = body[body.length - 1];
  return typeof last === 'string' && last.endsWith('\r\n') ? body : [...body, '\r\n'];
}
