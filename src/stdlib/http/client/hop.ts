// One request and its response, through libcurl.

import { CODE, CurlFailure } from '../../../native/curl/library';
import { isTruthy, type Value } from '../../../vm/values/value';
import { AUTH, PROTOCOL } from '../../curl/constants';
import { optionId, type OptionName } from '../../curl/options';
import type { Received, Session } from '../../curl/session';
import { applySetting, optionWith } from '../../curl/settings';
import { POLL_SLICE_MS } from '../../../system/waiting';
import type { Header } from '../headers';
import { parsedUrl } from '../locations';
import { HttpClient } from '../module';
import type { Payload } from './payload';

export interface Hop {
  readonly url: string;
  readonly method: string;
  /** By name in lower case. */
  readonly headers: ReadonlyMap<string, readonly Header[]>;
  /** The caller's, each as `name=value`. */
  readonly cookies: readonly string[];
  readonly payload: Payload | undefined;
}

/** Gives the value of a field of `HttpClient`, or nothing to have the default. */
export type Settings = (name: string) => Value;

/** HTTP/2 would change the case of the names in `headers`. */
const HTTP_1_1 = 2;
const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH'];
const NO_BODY = new Uint8Array(0);

export function settingOf(settings: Settings, name: string): Value {
  const fallback = HttpClient.declaration.fields?.[name];
  const value = settings(name);
  return value !== undefined || typeof fallback === 'function' ? value : fallback;
}

/** libcurl takes `Name:` as an order to leave its own header out, and `Name;` as an empty value. */
function headerLines({ url, headers, payload }: Hop, mayExpect: boolean): string[] {
  const host = parsedUrl(url)?.host;
  const lines = new Map([
    // libcurl picks cookies by the last Host that it was given, even if that was for an earlier request.
    ['host', host ? [`Host: ${host}`] : []],
    ['accept-encoding', ['Accept-Encoding:']],
    ['content-type', ['Content-Type:']],
    ['expect', mayExpect ? [] : ['Expect:']],
  ]);
  for (const [key, group] of headers) {
    lines.set(
      key,
      group.length === 0 ? [`${key}:`] : group.map(([name, value]) => (value ? `${name}: ${value}` : `${name};`)),
    );
  }
  lines.delete('content-length');
  if (payload !== undefined) lines.set('content-type', 'parts' in payload ? [] : [`Content-Type: ${payload.type}`]);
  return [...lines.values()].flat();
}

function configure(session: Session, hop: Hop, settings: Settings): void {
  const { url, method, payload } = hop;
  const setting = (name: string): Value => settingOf(settings, name);
  const verifies = (what: string): boolean =>
    setting(`verify_${what}`) !== false && !isTruthy(setting(`skip_${what}_verification`));
  const isMultipart = payload !== undefined && 'parts' in payload;
  const timeout = setting('connect_timeout');
  const options: Partial<Record<OptionName, Value>> = {
    URL: url,
    PROTOCOLS: PROTOCOL.http | PROTOCOL.https,
    HTTP_VERSION: HTTP_1_1,
    PROXY: setting('proxy') ?? '',
    NOPROXY: '',
    HTTPAUTH: setting('auth_method') ?? AUTH.BASIC[0],
    ACCEPT_ENCODING: '',
    CONNECTTIMEOUT_MS: typeof timeout === 'number' ? Math.max(0, Math.ceil(timeout)) : timeout,
    SSL_VERIFYPEER: verifies('peer'),
    SSL_VERIFYHOST: verifies('hostname'),
    ...(isTruthy(setting('ca_cert')) && { CAINFO: setting('ca_cert') }),
    CERTINFO: true,
    HTTPHEADER: headerLines(hop, isMultipart && !isTruthy(setting('no_expect'))),
    COOKIE: hop.cookies.join('; ') || null,
    CUSTOMREQUEST: method,
  };
  for (const [name, value] of Object.entries(options)) {
    applySetting(session, optionWith(optionId(name as OptionName)), value);
  }
  if (method === 'HEAD') session.easy.setNumber(optionId('NOBODY'), 1);
  else if (isMultipart) session.easy.setMime(optionId('MIMEPOST'), payload.parts);
  else if (payload !== undefined || METHODS_WITH_BODY.includes(method)) session.setBody(payload?.data ?? NO_BODY);
}

/** A poll that ends the transfer once the request is under way and nothing has moved for that long. */
function watchForSilence(session: Session, limitMs: number): () => void {
  const { poll } = session.vm.host;
  let [checkedAt, movedAt, moved] = [performance.now(), performance.now(), 0];
  return () => {
    poll?.();
    const now = performance.now();
    if (now - checkedAt < POLL_SLICE_MS) return;
    const counts = (['REQUEST_SIZE', 'SIZE_UPLOAD', 'HEADER_SIZE', 'SIZE_DOWNLOAD'] as const).map((name) =>
      Number(session.info(name)),
    );
    const total = counts.reduce((sum, count) => sum + count);
    if (total === 0 || total !== moved) [moved, movedAt] = [total, now];
    else if (checkedAt - movedAt > limitMs)
      throw new CurlFailure(CODE.timedOut, `nothing came for ${limitMs} ms, the client's receive_timeout`);
    checkedAt = now;
  };
}

export function send(session: Session, hop: Hop, settings: Settings): Received {
  configure(session, hop, settings);
  const limit = settingOf(settings, 'receive_timeout');
  return typeof limit === 'number' && limit > 0
    ? session.transfer({ poll: watchForSilence(session, limit) })
    : session.transfer();
}
