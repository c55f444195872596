// A request with the redirects that it leads to.

import { CODE, CurlFailure } from '../../../native/curl/library';
import { errorText } from '../../../native/sockets';
import { stringify } from '../../../vm/operators';
import { edit, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import { isTruthy, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { faultOf, withCurl } from '../../curl/failures';
import { cut } from '../../curl/header-text';
import { Sessions, type Received, type Session } from '../../curl/session';
import { socketError } from '../../socket/errors';
import { httpFailure } from '../failures';
import { MULTIPART } from '../forms';
import { addHeader, checkHeader, checkToken, headersOf, readHeaders, type Header } from '../headers';
import { encodeLocation } from '../locations';
import { HttpResponse } from '../module';
import { certificateOf } from './certificate';
import { callersCookies, loadCookies } from './cookies';
import { send, settingOf, type Hop, type Settings } from './hop';
import { encodePayload, type Data } from './payload';
import { nextHop, originOf } from './redirects';

export interface Order {
  readonly url: string;
  readonly method: string;
  readonly data: Data;
  readonly headers: Value;
  readonly cookies?: Value;
  readonly files?: Value;
  readonly setting: Settings;
}

/** The status line and the headers of a response. */
interface Head {
  readonly version: string;
  readonly headers: readonly Header[];
}

/** C Blade's words, by CURLcode. */
const MESSAGES: Readonly<Record<number, string | undefined>> = {
  6: 'could not resolve ip address',
  28: 'Connection timed out',
  52: 'failed to read response',
  60: 'bad certificate',
};

function firstHop(vm: Vm, owner: Instance, { url, method, data, headers: given, cookies, files, setting }: Order): Hop {
  const headers = headersOf(vm, given);
  const addDefault = (name: string, value: string): void => {
    if (value !== '' && !headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), [checkHeader(name, value)]);
  };
  headers.delete('cookie');
  addDefault('Referer', stringify(vm, settingOf(setting, 'referer')));
  addDefault('User-Agent', stringify(vm, settingOf(setting, 'user_agent')));
  const usualType = owner.$_is_curl === true && data instanceof Dict ? MULTIPART : undefined;
  return {
    url: encodeLocation(/^\w+:\/\//.test(url) ? url : `http://${url}`),
    method: checkToken(method.toUpperCase(), 'a method'),
    headers,
    cookies: callersCookies(vm, given, cookies),
    payload: encodePayload(vm, data, files, headers.get('content-type')?.at(0)?.[1] ?? usualType),
  };
}

/** A login, a proxy or `100 Continue` may each have put a response of its own first. */
function lastHead({ headers }: Received): Head {
  const lines = headers.split(/\r?\n/);
  const start = lines.findLastIndex((line) => line.startsWith('HTTP/'));
  return { version: cut(lines.at(start) ?? '', ' ')[0], headers: readHeaders(lines.slice(start + 1)) };
}

function responseOf(session: Session, head: Head, body: Value, milliseconds: number, redirects: number): Instance {
  const [headers, cookies] = [new Dict(), [] as Value[]];
  for (const [name, value] of head.headers) {
    if (name.toLowerCase() === 'set-cookie') cookies.push(value);
    else addHeader(headers, name, value);
  }
  const [status, url] = [session.info('RESPONSE_CODE'), display(session.info('EFFECTIVE_URL'))];
  const fields = [body, status, headers, cookies, head.version, milliseconds, redirects, url];
  const response = session.vm.construct(HttpResponse, ...fields);
  edit(response).$certificate = certificateOf(session, originOf(url));
  return response;
}

function follow(session: Session, first: Hop, settings: Settings): Instance {
  const began = performance.now();
  const limit = isTruthy(settingOf(settings, 'follow_redirect')) ? Number(settingOf(settings, 'max_redirects')) : 0;
  // Cookies that a response sets are sent to where it redirects, and no further.
  loadCookies(session, settingOf(settings, 'cookie_file'), first.cookies, first.url);
  for (let [hop, redirects] = [first, 0]; ; redirects++) {
    session.reset();
    const received = send(session, hop, settings);
    const head = lastHead(received);
    const next = redirects < limit ? nextHop(hop, Number(session.info('RESPONSE_CODE')), head.headers) : undefined;
    const milliseconds = Math.round((performance.now() - began) * 1000) / 1000;
    if (next === undefined) return responseOf(session, head, received.body, milliseconds, redirects);
    certificateOf(session, originOf(hop.url));
    hop = next;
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
