// Addresses as people write them, such as `Zoë <zoe@example.com>, ann@example.com`.

import { domainToASCII } from 'node:url';
import parseAddresses from 'nodemailer/lib/addressparser';
import { Fault } from '../../vm/errors';
import { countStep } from '../../vm/limits';
import { oneLine } from './line';

const LONGEST_LIST = 100_000;
const LONGEST_ADDRESS = 254;
const ADDRESS = /^([^\p{Cc}\s"(),:;<>@[\\\]]+|"[^\p{Cc}"<>\\]+")(?:@([^\p{Cc}\s"(),:;<>@[\\\]]+|\[[\w.:]+\]))?$/u;
/** `ann@example.com` or `Ann Lee <ann@example.com>`, which is most of them, and needs no parser. */
const USUAL = /^(?:(\w+(?: \w+)*) <(?=.*>$)|(?!.*>$))([\w.+-]+@[\w.-]+)>?$/;
const QUOTED_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|\([^()]*\)/g;

export interface Mailbox {
  readonly name: string;
  readonly address: string;
}

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

const notAnAddress = (text: string): Fault => new Fault('ValueError', `not a mail address: ${text}`);

function checked(address: string, given: string): string {
  const parts: (string | undefined)[] | null = address.length > LONGEST_ADDRESS ? null : ADDRESS.exec(address);
  const [, user, domain] = parts ?? [];
  const asciiDomain = domain === undefined || isAscii(domain) ? domain : domainToASCII(domain);
  if (user === undefined || asciiDomain === '') throw notAnAddress(given);
  return asciiDomain === undefined ? user : `${user}@${asciiDomain}`;
}

/** The parser would send `ann lee@example.com` to `lee`, and lose the second of two addresses that lack a comma. */
function isDoubtful(entry: string): boolean {
  const [before, ...bracketed] = entry.split('<');
  const [address, ...after] = bracketed.at(0)?.split('>') ?? [before.slice(before.indexOf(':') + 1)];
  return bracketed.length > 1 || after.join('').includes('@') || (address.includes('@') && /\s/.test(address.trim()));
}

function parsed(text: string): Mailbox[] {
  const entries = text.replace(QUOTED_OR_COMMENT, '').split(/[,;]/);
  if (entries.some(isDoubtful)) throw notAnAddress(text);
  // The parser takes a user of the server's own, such as `root`, for a name.
  return parseAddresses(text, { flatten: true }).map(({ name, address }) =>
    address === '' ? { name: '', address: checked(name, text) } : { name, address: checked(address, text) },
  );
}

export function mailboxesIn(text: string): Mailbox[] {
  if (oneLine(text, 'an address').length > LONGEST_LIST)
    throw new Fault('ValueError', `a string of addresses may have ${LONGEST_LIST} characters`, 'give a list');
  countStep();
  const usual = text.length > LONGEST_ADDRESS ? null : USUAL.exec(text);
  return usual === null ? parsed(text) : [{ name: usual.at(1) ?? '', address: usual[2] }];
}

export function soleMailbox(text: string): Mailbox {
  const mailboxes = mailboxesIn(text);
  if (mailboxes.length !== 1) throw new Fault('ValueError', `expected one mail address, not '${text}'`);
  return mailboxes[0];
}
