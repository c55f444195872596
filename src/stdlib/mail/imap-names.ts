// The names of folders, which IMAP quotes, and writes in a variant of UTF-7 (RFC 3501, 5.1.3).

import { admitForeign } from '../../vm/values/text';
import { decodeLeniently } from '../url/escapes';
import { oneLine } from './line';

const SHIFTED = /&([A-Za-z\d+,]*)-/g;

function encodeName(name: string): string {
  return name.replace(/&|[^ -~]+/g, (run) => {
    const base64 = run === '&' ? '' : Buffer.from(run, 'utf16le').swap16().toString('base64');
    return `&${base64.replace(/=/g, '').replaceAll('/', ',')}-`;
  });
}

export function decodeName(name: string): string {
  const decoded = name.replace(SHIFTED, (run, base64: string) => {
    const units = Buffer.from(base64.replaceAll(',', '/'), 'base64');
    return base64 === '' ? '&' : units.length % 2 === 0 ? units.swap16().toString('utf16le') : run;
  });
  return encodeName(decoded) === name ? admitForeign(decoded) : name;
}

export function unquoted(text: string): string {
  const isQuoted = /^".*"$/s.test(text) && !/["\\]/.test(text.slice(1, -1).replace(/\\./g, ''));
  return isQuoted ? text.slice(1, -1).replace(/\\(.)/g, '$1') : text;
}

/** As a command takes it. Programs for C Blade quote and encode names themselves, and those are not treated twice. */
export function spellName(given: string): string {
  const name = decodeName(unquoted(oneLine(given, 'the name of a folder')));
  // This one name is the same folder in any case.
  if (/^inbox$/i.test(name)) return '"INBOX"';
  return `"${encodeName(name).replace(/["\\]/g, '\\$&')}"`;
}

/** C Blade puts some names into a URL, so they may come with slashes around them and escapes in them. */
export function nameInPath(path: string): string {
  return decodeLeniently(path.replace(/^\/|\/$/g, ''));
}
