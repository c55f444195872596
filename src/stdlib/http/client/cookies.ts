// The one `Cookie` header of a request (RFC 6265, 5.4). libcurl writes it from its store, which has the cookies of
// `cookie_file` and those that redirects set, and adds the caller's. Of two with one name, a redirect's wins over the
// caller's, and the caller's over the file's.

import { stringify } from '../../../vm/operators';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import { isList, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { cut } from '../../curl/header-text';
import { optionId } from '../../curl/options';
import type { Session } from '../../curl/session';
import { readSetCookie } from '../../curl/set-cookie';
import { applySetting, optionWith } from '../../curl/settings';
import { checkHeader, headersOf, type Header } from '../headers';
import { parsedUrl } from '../locations';

const [COOKIEFILE, COOKIELIST] = [optionId('COOKIEFILE'), optionId('COOKIELIST')];

const nameOf = (pair: string): string => cut(pair, '=')[0].trim();

/** From a dictionary of values, or a list of `name=value` and of dictionaries with a `name` and a `value`. */
function pairsOf(vm: Vm, cookies: Value): string[] {
  const pair = (name: Value, value: Value): string => `${display(name)}=${stringify(vm, value)}`;
  if (cookies instanceof Dict) return Array.from(cookies, ([name, value]) => pair(name, value));
  const items = isList(cookies) ? cookies : [];
  return items.map((item) =>
    item instanceof Dict ? pair(item.get('name'), item.get('value')) : cut(display(item), ';')[0],
  );
}

/** As `name=value`: those of every `Cookie` header, however it is spelt, and then the other ones of `cookies`. */
export function callersCookies(vm: Vm, headers: Value, cookies: Value): string[] {
  const spellings = headers instanceof Dict ? [...headers].filter(([name]) => /^cookie$/i.test(display(name))) : [];
  const lines = spellings.flatMap((entry) => headersOf(vm, Dict.from([entry])).get('cookie') ?? []);
  const inHeaders = lines.flatMap(([, value]) => value.split(';').map((pair) => pair.trim()));
  const names = new Set(inHeaders.map(nameOf));
  const others = spellings.some(([, value]) => value === null) ? [] : pairsOf(vm, cookies);
  const pairs = [...inHeaders, ...others.filter((pair) => !names.has(nameOf(pair)))].filter((pair) => pair !== '');
  return pairs.map((pair) => checkHeader('Cookie', pair)[1]);
}

/** Empties the store and loads the file, if there is one, apart from what the caller's cookies for `url` replace. */
export function loadCookies(session: Session, file: Value, own: readonly string[], url: string): void {
  session.reset();
  session.easy.setText(COOKIEFILE, null);
  applySetting(session, optionWith(COOKIEFILE), file ?? '');
  session.easy.setText(COOKIELIST, 'RELOAD');
  const stored = own.length > 0 ? session.info('COOKIELIST') : null;
  if (!isList(stored)) return;
  const [names, host] = [new Set(own.map(nameOf)), `.${parsedUrl(url)?.hostname ?? ''}`];
  for (const line of stored) {
    const [domain, isWide, path, isSecure, , name] = display(line).split('\t');
    const isReplaced = names.has(name) && host.endsWith(domain.replace(/^(#HttpOnly_)?\.?/, '.').toLowerCase());
    // A cookie is deleted by one like it that ended in 1970.
    if (isReplaced) session.easy.setText(COOKIELIST, [domain, isWide, path, isSecure, 1, name, ''].join('\t'));
  }
}

/** RFC 6265, 5.1.4. */
function isOnPath(cookiePath: string, path: string): boolean {
  return path === cookiePath || path.startsWith(cookiePath.endsWith('/') ? cookiePath : `${cookiePath}/`);
}

/** The caller's cookies, without those that a redirect from one URL to another has replaced or deleted. */
export function survivingCookies(
  own: readonly string[],
  received: readonly Header[],
  from: string,
  to: string,
): string[] {
  const pathOf = (url: string): string => parsedUrl(url)?.pathname ?? '/';
  const replaced = new Set<string>();
  for (const [name, value] of received) {
    const cookie = /^set-cookie$/i.test(name) ? readSetCookie(value) : undefined;
    const path = cookie?.attributes.get('path') || pathOf(from).replace(/\/[^/]*$/, '');
    if (cookie !== undefined && isOnPath(path, pathOf(to))) replaced.add(cookie.name);
  }
  return own.filter((pair) => !replaced.has(nameOf(pair)));
}
