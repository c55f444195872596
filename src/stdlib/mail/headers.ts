// Writing the headers of a mail: in ASCII, folded, and with no way for one to become two.

import { encodeWord, foldLines, quoteString } from 'nodemailer/lib/mime-funcs';
import { Fault } from '../../vm/errors';
import { mailboxesIn, type Mailbox } from './addresses';
import { oneLine } from './line';

export const [FOLD_WIDTH, LONGEST_LINE] = [76, 998];
const [WORD_WIDTH, LONGEST_HEADER] = [52, 100_000];
/** A name that needs no quotes: plain words, and those that a program has encoded itself. */
const BARE_NAME = /^(?:[\w ]|=\?[\w-]+\?[BQ]\?[\w+/=*!-]*\?=)+$/i;
const ADDRESS_HEADERS = /^(from|sender|reply-to|to|cc|bcc|disposition-notification-to)$/i;

export interface Header {
  readonly name: string;
  readonly value: string;
}

/** A header may come folded, since that adds no other. */
export function splitHeader(header: string): Header {
  const [, name = '', value = ''] = /^([!-9;-~]+):(.*)$/s.exec(header) ?? [];
  if (name === '')
    throw new Fault('ValueError', `a header is written as 'Name: value', not '${oneLine(header, 'a header')}'`);
  const unfolded = oneLine(value.replace(/\r?\n(?=[ \t])/g, ''), 'a header').trim();
  if (ADDRESS_HEADERS.test(name)) mailboxesIn(unfolded);
  return { name, value: unfolded };
}

const encodedWords = (text: string): string => encodeWord(text, 'B', WORD_WIDTH);
const folded = (text: string): string => (text.length < FOLD_WIDTH ? text : foldLines(text, FOLD_WIDTH));

/** Folding would leave a long word too long, and of a long gap a blank line, where some readers end the headers. */
function canStayAsItIs(text: string): boolean {
  if (!/^[\t -~]*$/.test(text)) return false;
  const fits = (run: string): boolean => run.length < (run.trim() === '' ? WORD_WIDTH : LONGEST_LINE - 2 * FOLD_WIDTH);
  return text.length < WORD_WIDTH || text.split(/([\t ]+)/).every(fits);
}

function spellMailbox({ name, address }: Mailbox): string {
  if (name === '') return address;
  if (!canStayAsItIs(name)) return `${encodedWords(name)} <${address}>`;
  return `${BARE_NAME.test(name) ? name : quoteString(name)} <${address}>`;
}

/** Nothing if there are none. */
export function spellMailboxes(name: string, mailboxes: readonly Mailbox[]): string {
  if (mailboxes.length === 0) return '';
  return `${name}: ${mailboxes.map((mailbox) => folded(spellMailbox(mailbox))).join(',\r\n ')}\r\n`;
}

/** A header of addresses may have none, as in `To: undisclosed-recipients:;`. */
export function spellHeader(name: string, value: string): string {
  if (value.length > LONGEST_HEADER) throw new Fault('ValueError', `a header may have ${LONGEST_HEADER} characters`);
  const mailboxes = ADDRESS_HEADERS.test(name) ? mailboxesIn(value) : [];
  if (mailboxes.length > 0) return spellMailboxes(name, mailboxes);
  return `${folded(`${name}: ${canStayAsItIs(value) ? value : encodedWords(value)}`.trimEnd())}\r\n`;
}
