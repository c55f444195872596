// From a Message to the bytes of a mail. A program can write to private fields, so all is checked again here.

import { randomUUID } from 'node:crypto';
import { bytesOf } from '../../system/streams/descriptors';
import { cached } from '../../vm/cached';
import type { Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { formatMoment, localNow } from '../date';
import { mailboxesIn, soleMailbox, type Mailbox } from './addresses';
import { spellContent, type Attached, type Content, type EncodedFiles, type Piece } from './content';
import { spellHeader, spellMailboxes, splitHeader, type Header } from './headers';
import { oneLine } from './line';

const HANDLED_APART = /^(to|cc|bcc|reply-to|content-type|content-transfer-encoding)$/i;

export interface Composed {
  /** Empty if there is none. */
  readonly sender: string;
  readonly recipients: readonly string[];
  /** Its lines end in CRLF, the last one too. */
  readonly pieces: readonly Piece[];
}

/** The values of the program's own headers, by their names in lower case. */
type OwnValues = ReadonlyMap<string, readonly string[]>;

const NONE: readonly never[] = [];

/** Most of a message's lists are empty, and cost nothing then. */
function eachIn<T>(field: Value, convert: (item: Value) => T | T[]): readonly T[] {
  return isList(field) && field.length > 0 ? field.flatMap(convert) : NONE;
}

const asHeader = (item: Value): Header => splitHeader(display(item));
const asMailboxes = (item: Value): Mailbox[] => mailboxesIn(display(item));

function asAttached(item: Value): Attached {
  return isList(item) ? { path: display(item[0]), name: display(item[1]) } : { path: '', name: '' };
}

function valuesByName(headers: readonly Header[]): OwnValues {
  const values = new Map<string, string[]>();
  for (const { name, value } of headers) cached(values, name.toLowerCase(), () => []).push(value);
  return values;
}

/** One header for all the addresses, however they were given. */
function addressHeader(name: string, given: readonly Mailbox[], values: readonly string[] | undefined): string {
  if (values === undefined) return spellMailboxes(name, given);
  const spelt = spellMailboxes(name, given.concat(values.flatMap(mailboxesIn)));
  return spelt === '' && values[0] !== '' ? spellHeader(name, values[0]) : spelt;
}

function usualHeaders(own: OwnValues, message: Instance, sender: Mailbox | undefined): string {
  const subject = oneLine(display(message.$_subject), 'the subject');
  const domain = /@([\w.-]+)$/.exec(sender?.address ?? '')?.[1] ?? 'localhost';
  return (
    (own.has('date') ? '' : `Date: ${formatMoment(localNow(), 'r')}\r\n`) +
    (own.has('from') || sender === undefined ? '' : spellMailboxes('From', [sender])) +
    (own.has('subject') || subject === '' ? '' : spellHeader('Subject', subject)) +
    (own.has('message-id') ? '' : `Message-ID: <${randomUUID()}@${domain}>\r\n`) +
    (own.has('mime-version') ? '' : 'MIME-Version: 1.0\r\n')
  );
}

function senderOf(message: Instance, own: OwnValues, username: Value): Mailbox | undefined {
  const from = display(message.$_from) || own.get('from')?.at(-1);
  if (from) return soleMailbox(from);
  return typeof username === 'string' && /^[\w.+-]+@[\w.-]+$/.test(username) ? soleMailbox(username) : undefined;
}

export function compose(vm: Vm, message: Instance, username: Value, known: EncodedFiles = new Map()): Composed {
  vm.flush();
  const headers = eachIn(message.$_headers, asHeader);
  const own = valuesByName(headers);
  const sender = senderOf(message, own, username);
  const to = eachIn(message.$_to, asMailboxes);
  const cc = eachIn(message.$_cc, asMailboxes);
  const all = to.concat(cc, eachIn(message.$_bcc, asMailboxes), own.get('bcc')?.flatMap(mailboxesIn) ?? NONE);

  let head = usualHeaders(own, message, sender);
  head += addressHeader('To', to, own.get('to'));
  head += addressHeader('Cc', cc, own.get('cc'));
  head += addressHeader('Reply-To', NONE, own.get('reply-to'));
  for (const { name, value } of headers) if (!HANDLED_APART.test(name)) head += spellHeader(name, value);

  const content: Content = {
    text: display(message.$_text),
    html: display(message.$_html),
    attachments: eachIn(message.$_attachments, asAttached),
    type: own.get('content-type')?.at(-1),
  };
  const pieces = spellContent(vm, content, known);
  pieces.unshift(head);
  const recipients = Array.from(new Set(all.map(({ address }) => address)));
  return { sender: sender?.address ?? '', recipients, pieces };
}

/** As few runs of bytes as the pieces allow. */
export function runsOf(pieces: readonly Piece[]): Uint8Array[] {
  const runs: Uint8Array[] = [];
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
      continue;
    }
    runs.push(bytesOf(text), piece);
    text = '';
  }
  runs.push(bytesOf(text));
  return runs;
}
