// A request with the redirects that it leads to.
// We follow these rather than libcurl, which keeps a PUT or DELETE after a 303 and loses the last response at its limit.

import { CODE, CurlFailure } from '../../../native/curl/library';
import { errorText } from '../../../native/sockets';
import { stringify } from '../../../vm/operators';
import { edit, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import { isList, isTruthy, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { faultOf, withCurl } from '../../curl/failures';
import { optionId } from '../../curl/options';
import { Sessions, type Received, type Session } from '../../curl/session';
import { applySetting, optionWith } from '../../curl/settings';
import { socketError } from '../../socket/errors';
import { httpFailure } from '../failures';
import { MULTIPART } from '../forms';
import { addHeader, checkHeader, checkToken, cut, headersOf, readHeaders } from '../headers';
import { HttpResponse } from '../module';
import { STATUS } from '../status';
import { certificateOf } from './certificate';
import { send, settingOf, type Hop, type Settings } from './hop';
import { encodePayload, type Data } from './payload';

export interface Order {
  readonly url: string;
  readonly method: string;
  readonly data: Data;
  readonly headers: Value;
  readonly cookies?: Value;
  readonly files?: Value;
  readonly setting: Settings;
}

const REDIRECTS: readonly number[] = [301, 302, 303, 307, 308];
/** These are meant for one server alone. */
const PRIVATE_HEADERS = ['authorization', 'cookie', 'host'];

/** C Blade's words, by CURLcode. */
const MESSAGES: Readonly<Record<number, string | undefined>> = {
  6: 'could not resolve ip address',
  28: 'Connection timed out',
  52: 'failed to read response',
  60: 'bad certificate',
};

function originOf(url: string): string {
  return url.replace(/^(\w+:\/\/)(?:[^/?#]*@)?([^/?#]*).*$/s, '$1$2').toLowerCase();
}

/** A dictionary of values, or a list of `name=value` and of dictionaries with a `name` and a `value`. */
function cookieHeader(vm: Vm, cookies: Value): string {
  const pair = (name: Value, value: Value): string => `${display(name)}=${stringify(vm, value)}`;
  if (cookies instanceof Dict) return Array.from(cookies, ([name, value]) => pair(name, value)).join('; ');
  const items = isList(cookies) ? cookies : [];
  return items
    .map((item) => (item instanceof Dict ? pair(item.get('name'), item.get('value')) : cut(display(item), ';')[0]))
    .join('; ');
}

function firstHop(vm: Vm, owner: Instance, { url, method, data, headers: given, cookies, files, setting }: Order): Hop {
  const headers = headersOf(vm, given);
  const addDefault = (name: string, value: string): void => {
    if (value !== '' && !headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), [checkHeader(name, value)]);
  };
  addDefault('Cookie', cookieHeader(vm, cookies));
  addDefault('Referer', stringify(vm, settingOf(setting, 'referer')));
  addDefault('User-Agent', stringify(vm, settingOf(setting, 'user_agent')));
  const usualType = owner.$_is_curl === true && data instanceof Dict ? MULTIPART : undefined;
  return {
    url: (/^\w+:\/\//.test(url) ? url : `http://${url}`).replaceAll(' ', '%20'),
    method: checkToken(method.toUpperCase(), 'a method'),
    headers,
    payload: encodePayload(vm, data, files, headers.get('content-type')?.at(0)?.[1] ?? usualType),
  };
}

/** As browsers do it. */
function nextHop(hop: Hop, status: number, url: string): Hop {
  const { method } = hop;
  const headers = new Map(hop.headers);
  if (originOf(url) !== originOf(hop.url)) for (const name of PRIVATE_HEADERS) headers.delete(name);
  const becomesGet = status === STATUS.SEE_OTHER ? method !== 'HEAD' : status <= STATUS.FOUND && method === 'POST';
  if (!becomesGet) return { ...hop, url, headers };
  headers.delete('content-type');
  return { url, method: 'GET', headers, payload: undefined };
}

function responseOf(session: Session, received: Received, milliseconds: number, redirects: number): Instance {
  // A login, a proxy or `100 Continue` may each have put a response of its own first.
  const lines = received.headers.split(/\r?\n/);
  const start = lines.findLastIndex((line) => line.startsWith('HTTP/'));
  const [headers, cookies] = [new Dict(), [] as Value[]];
  for (const [name, value] of readHeaders(lines.slice(start + 1))) {
    if (name.toLowerCase() === 'set-cookie') cookies.push(value);
    else addHeader(headers, name, value);
  }
  const [version] = cut(lines.at(start) ?? '', ' ');
  const [status, url] = [session.info('RESPONSE_CODE'), display(session.info('EFFECTIVE_URL'))];
  const fields = [received.body, status, headers, cookies, version, milliseconds, redirects, url];
  const response = session.vm.construct(HttpResponse, ...fields);
  edit(response).$certificate = certificateOf(session, originOf(url));
  return response;
}

function follow(session: Session, first: Hop, settings: Settings): Instance {
  const began = performance.now();
  const limit = isTruthy(settingOf(settings, 'follow_redirect')) ? Number(settingOf(settings, 'max_redirects')) : 0;
  // Cookies that a response sets are sent to where it redirects, and no further.
  session.easy.setText(optionId('COOKIELIST'), 'ALL');
  for (let [hop, redirects] = [first, 0]; ; redirects++) {
    const cookieFile = redirects === 0 ? settingOf(settings, 'cookie_file') : null;
    session.reset();
    applySetting(session, optionWith(optionId('COOKIEFILE')), cookieFile ?? '');
    const received = send(session, hop, settings);
    const [status, location] = [Number(session.info('RESPONSE_CODE')), session.info('REDIRECT_URL')];
    const goesOn = redirects < limit && REDIRECTS.includes(status) && typeof location === 'string';
    if (!goesOn) return responseOf(session, received, Math.round((performance.now() - began) * 1000) / 1000, redirects);
    certificateOf(session, originOf(hop.url));
    hop = nextHop(hop, status, location);
  }
}

function connectionFailure(session: Session, failure: CurlFailure): unknown {
  const errno = Number(session.info('OS_ERRNO'));
  return socketError(session.vm, errno === 0 ? faultOf(failure).message : errorText(errno), failure.detail);
}

/** `owner` is whose connections are used. */
export function exchange(vm: Vm, owner: Instance, order: Order): Instance {
  const hop = firstHop(vm, owner, order);
  const session = withCurl(() => vm.service(Sessions).of(owner));
  try {
    return follow(session, hop, order.setting);
  } catch (error) {
    if (!(error instanceof CurlFailure)) throw error;
    if (error.code === CODE.badArgument) throw faultOf(error);
    if (error.code === CODE.cannotConnect) throw connectionFailure(session, error);
    throw httpFailure(vm, MESSAGES[error.code] ?? faultOf(error).message, error.detail);
  }
}
