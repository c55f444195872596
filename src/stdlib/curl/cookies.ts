// The cookies of a Curl, kept in its fields so that another libcurl handle can be given them.
//
// `_cookies` is libcurl's own list of them, or nil while cookies are off. That list leaves out a cookie with no domain,
// and shows one with no path as if it had `/`. No server can set or replace such a loose cookie, so we follow those
// ourselves, in `_loose_cookies`, as the lines that set them.

import fs from 'node:fs';
import { cString, libcurl } from '../../native/curl/library';
import { edit, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { textOfBytes } from '../../vm/values/text';
import { isTruthy, type Value } from '../../vm/values/value';
import { succeeds, systemPath } from '../../system/errors';
import { textsIn, valuesOf } from './history';
import { optionId } from './options';
import type { Session } from './session';
import { readSetCookie, type SetCookie } from './set-cookie';

const [COOKIEFILE, COOKIEJAR, COOKIELIST, COOKIESESSION] = (
  ['COOKIEFILE', 'COOKIEJAR', 'COOKIELIST', 'COOKIESESSION'] as const
).map(optionId);
const HEADER_FORM = /^Set-Cookie:/i;
/** libcurl takes this many in that form between two requests, and then no cookie at all. */
const MOST_PER_REQUEST = 50;
/** The end of the year 9999. */
const LATEST_DATE_MS = 253_402_300_799_000;

const domainOf = ({ attributes }: SetCookie): string => (attributes.get('domain') ?? '').replace(/^\./, '');

function looseCookie(line: string): SetCookie | undefined {
  const cookie = HEADER_FORM.test(line) ? readSetCookie(line.replace(HEADER_FORM, '')) : undefined;
  return cookie?.attributes.get('domain') && cookie.attributes.get('path') ? undefined : cookie;
}

/** Which cookie another replaces is left to libcurl unless they agree in all this. */
function keyOf(cookie: SetCookie): string {
  return [cookie.name, domainOf(cookie).toLowerCase(), cookie.attributes.get('path')?.replace(/(.)\/$/, '$1')].join(
    ';',
  );
}

function endsWithSession({ attributes }: SetCookie): boolean {
  return !attributes.get('max-age') && libcurl().getDate(cString(attributes.get('expires') ?? ''), null) < 0;
}

/** `Max-Age` becomes a date, or it would start again each time that the line is used. */
function lineOf({ name, value, attributes }: SetCookie): string {
  const fixed = new Map(attributes);
  const age = attributes.get('max-age');
  if (age) {
    const seconds = Number(/^"?(\d+)/.exec(age)?.[1] ?? 0);
    fixed.set('expires', new Date(seconds && Math.min(Date.now() + seconds * 1000, LATEST_DATE_MS)).toUTCString());
    fixed.delete('max-age');
  }
  const parts = Array.from(fixed, ([key, text]) => (text === '' ? key : `${key}=${text}`));
  return [`Set-Cookie: ${name}=${value}`, ...parts].join('; ');
}

function looseCookiesOf(handle: Instance): SetCookie[] {
  return textsIn(handle.$_loose_cookies).flatMap((line) => looseCookie(line) ?? []);
}

/** One that replaces another takes its place in the order. */
function keepLoose(handle: Instance, cookies: readonly SetCookie[]): void {
  const byKey = new Map(cookies.map((cookie) => [keyOf(cookie), cookie]));
  edit(handle).$_loose_cookies = Array.from(byKey.values(), lineOf);
}

function keepListed(handle: Instance, session: Session, turnsOn: boolean): void {
  if (turnsOn || handle.$_cookies !== null) session.cookies = edit(handle).$_cookies = session.info('COOKIELIST') ?? [];
}

/** Not from a pipe or standard input, which libcurl has drained. */
function looseCookiesIn(path: string): SetCookie[] {
  let text = '';
  succeeds(() => {
    if (path !== '-' && fs.statSync(systemPath(path)).isFile()) text = textOfBytes(fs.readFileSync(systemPath(path)));
  });
  return (text.match(/^Set-Cookie:[^\0\n]*/gim) ?? []).flatMap((line) => looseCookie(line) ?? []);
}

/** For after libcurl has loaded the cookie files, as it does for each transfer. Theirs give way to the handle's own. */
export function keepLoadedCookies(handle: Instance, session: Session): void {
  const paths = valuesOf(handle, COOKIEFILE).map(display);
  const isNewSession = valuesOf(handle, COOKIESESSION).some(isTruthy);
  const loaded = paths.flatMap(looseCookiesIn).filter((cookie) => !(isNewSession && endsWithSession(cookie)));
  const own = loaded.length > 0 ? looseCookiesOf(handle) : [];
  if (loaded.length > 0) keepLoose(handle, [...own, ...loaded, ...own]);
  keepListed(handle, session, paths.length > 0);
}

function keepAfterCommand(handle: Instance, session: Session, command: string): void {
  const word = command.toUpperCase();
  const loads = word === 'RELOAD' || (word === 'FLUSH' && valuesOf(handle, COOKIEJAR).length > 0);
  if (loads) return keepLoadedCookies(handle, session);
  const added = looseCookie(command);
  if (added !== undefined) keepLoose(handle, [...looseCookiesOf(handle), added]);
  else if (word === 'ALL') keepLoose(handle, []);
  else if (word === 'SESS')
    keepLoose(
      handle,
      looseCookiesOf(handle).filter((cookie) => !endsWithSession(cookie)),
    );
  keepListed(handle, session, !['ALL', 'SESS', 'FLUSH'].includes(word));
}

/** For after libcurl has taken an option. */
export function keepCookiesAfter(handle: Instance, session: Session, id: number, value: Value): void {
  if (id === COOKIEJAR) keepListed(handle, session, true);
  else if (id === COOKIELIST && value !== null) keepAfterCommand(handle, session, display(value));
  else if (id === COOKIEFILE && value === null)
    session.cookies = edit(handle).$_cookies = edit(handle).$_loose_cookies = null;
}

/** A line of the list is the domain, whether it takes in those under it, the path, two more fields, the name and the value. */
function shows(line: string, cookie: SetCookie): boolean {
  const [domain, , path, , , name, value] = line.split('\t');
  const isSameDomain = domain.replace(/^(#HttpOnly_)?\.?/, '') === domainOf(cookie);
  return name === cookie.name && value === cookie.value && path === '/' && isSameDomain;
}

/** The session must have no options set. */
export function restoreCookies(handle: Instance, session: Session): void {
  const { easy } = session;
  // The first forgets every cookie and turns cookies off, and the second turns them on.
  easy.setText(COOKIEFILE, null);
  if (handle.$_cookies !== null) easy.setText(COOKIEJAR, null);
  const lines = textsIn(handle.$_cookies);
  for (const cookie of looseCookiesOf(handle)) {
    const at = lines.findIndex((line) => shows(line, cookie));
    lines[at < 0 ? lines.length : at] = lineOf(cookie);
  }
  let count = 0;
  for (const line of lines) {
    easy.setText(COOKIELIST, line);
    if (HEADER_FORM.test(line) && ++count % MOST_PER_REQUEST === 0) session.forgetRequest();
  }
  if (count > 0) session.forgetRequest();
  session.cookies = handle.$_cookies;
}
