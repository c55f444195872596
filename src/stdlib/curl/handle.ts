// A Curl keeps its options, its cookies, its addresses and the infos of its last transfer in its own fields. So it crosses
// to threads and processes like any instance, and the collector frees it. session.ts lends it the libcurl handle.

import { CODE, CurlFailure, libcurl } from '../../native/curl/library';
import { any, number, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { MAX_BYTES_LENGTH } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { deepCopy } from '../../vm/values/structure';
import { decodeUtf8 } from '../../vm/values/utf8';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { StandardInput } from '../../system/streams/standard-input';
import { decodeLeniently, encodeComponent } from '../url/escapes';
import { keepAddresses, restoreAddresses } from './addresses';
import { keepCookiesAfter, keepLoadedCookies, restoreCookies } from './cookies';
import { withCurl } from './failures';
import { chosenMethod, isBody, methodSettingsOf, remember, settingsOf, valuesOf } from './history';
import { INFOS, type InfoName } from './infos';
import { Curl } from './module';
import { optionId } from './options';
import { LentPointers } from './pointers';
import { Sessions, type Session } from './session';
import { applySetting, checkInputLength, optionWith, settingOf, type Option } from './settings';
import { Turn } from './turn';

const INFO_NAMES = Object.keys(INFOS) as InfoName[];
const INFO_SLOTS = new Map(INFO_NAMES.map((name, slot) => [INFOS[name][0], slot]));
const [COOKIEFILE, COOKIEJAR, MIMEPOST] = (['COOKIEFILE', 'COOKIEJAR', 'MIMEPOST'] as const).map(optionId);
/** Each is both an option and an info: a transfer changes the option. Only the first is cleared by `reset()`. */
const RTSP_STATE = ['RTSP_SESSION_ID', 'RTSP_CLIENT_CSEQ', 'RTSP_SERVER_CSEQ'] as const;
const RTSP_COUNTERS = RTSP_STATE.slice(1).map(optionId);
/** With these, a transfer ends before it has taken in the entries of `RESOLVE`. */
const NOT_BEGUN: readonly number[] = [CODE.optionSyntax, CODE.badArgument];

function turnOf({ $_turn: turn }: Instance): Turn {
  if (turn instanceof Turn) return turn;
  throw new Fault('Exception', 'this Curl has been closed');
}

/** The handle's session, brought into step with it. */
function sessionOf(vm: Vm, handle: Instance): Session {
  turnOf(handle);
  const session = vm.service(Sessions).of(handle);
  const hasCookies = session.cookies === handle.$_cookies;
  if (hasCookies && session.options === handle.$_options) return session;
  if (session.options !== undefined) session.reset();
  session.options = null;
  if (!hasCookies) restoreCookies(handle, session);
  for (const [id, value] of settingsOf(handle)) {
    const wouldLoseCookies = id === COOKIEFILE && value === null && handle.$_cookies !== null;
    if (id !== MIMEPOST && !wouldLoseCookies) applySetting(session, optionWith(id), value);
  }
  session.options = handle.$_options;
  return session;
}

function setOption(vm: Vm, handle: Instance, option: Option, given: Value): void {
  const { id, kind } = option;
  const session = sessionOf(vm, handle);
  const value = settingOf(option, vm.service(LentPointers).resolve(given));
  if (kind !== 'mime') applySetting(session, option, value);
  if (kind !== 'cookieCommand') remember(handle, option, value);
  keepCookiesAfter(handle, session, id, value instanceof Bytes ? decodeUtf8(value.view) : value);
  // libcurl has no call that takes a body back, so then the options are set again without it.
  if (!isBody(option) || value !== null) session.options = handle.$_options;
}

/** A CurlMime can change until it is sent, so it is set only now, and so are the options that may overrule it. */
function attachMime(handle: Instance, session: Session): void {
  if (valuesOf(handle, MIMEPOST).length === 0) return;
  for (const [id, value] of methodSettingsOf(handle)) applySetting(session, optionWith(id), value);
}

/** Whether the method has a body, and none has been given. */
function readsStandardInput(handle: Instance, { extras }: Session): boolean {
  const chosen = chosenMethod(handle);
  const lacksBody = chosen === optionId('POST') && extras.bodyLength === undefined;
  return extras.upload === undefined && (chosen === optionId('UPLOAD') || lacksBody);
}

function keepOutcome(handle: Instance, session: Session, code: number): void {
  edit(handle).$_infos = INFO_NAMES.map((name) => (name === 'COOKIELIST' ? null : session.info(name)));
  keepLoadedCookies(handle, session);
  if (!NOT_BEGUN.includes(code) && valuesOf(handle, optionId('URL')).length > 0) keepAddresses(handle, session);
  if (!session.info('RTSP_CLIENT_CSEQ')) return;
  for (const name of RTSP_STATE) remember(handle, optionWith(optionId(name)), session.info(name));
  session.options = handle.$_options;
}

function send(vm: Vm, handle: Instance): Dict {
  const session = sessionOf(vm, handle);
  attachMime(handle, session);
  restoreAddresses(handle, session);
  const upload = readsStandardInput(handle, session) ? vm.service(StandardInput).read(MAX_BYTES_LENGTH) : undefined;
  try {
    const { headers, body } = session.transfer({ upload });
    keepOutcome(handle, session, CODE.ok);
    return Dict.of({ headers, body });
  } catch (error) {
    if (error instanceof CurlFailure) keepOutcome(handle, session, error.code);
    throw error;
  }
}

const HANDLE = 'var c = curl.Curl(); ';
const FETCHED =
  `file('a.txt', 'w').write('hi'); ${HANDLE}` + "c.set_option(curl.Option.URL, 'file://' + file('a.txt').abs_path()); ";

Curl.defineConstructor({
  doc: "Makes a handle with libcurl's default options.",
  run: (self, vm) => {
    edit(self).$_turn = new Turn(vm);
    edit(self).$_options = [];
  },
});

Curl.define('set_option', {
  doc:
    'Sets one of `Option` for every later transfer, or raises. nil clears it. With no value, an option that takes a ' +
    'number is switched on and any other is cleared. A string or bytes may have 8,000,000 bytes, except for `READDATA`.',
  params: [number('option'), any('value').optional()],
  example: [`${HANDLE}c.set_option(curl.Option.TIMEOUT, 10)`, 'true'],
  run: (self, id, value, vm) => {
    withCurl(() => setOption(vm, self, optionWith(id), value));
    return true;
  },
});

Curl.define('send', {
  doc:
    'Makes the transfer and gives `{headers, body}`: the text of the headers of every response on the way, and the ' +
    'bytes of the last. Raises if the transfer fails, or if another thread is sending with this handle.',
  example: [`${FETCHED}c.send().body.to_string()`, 'hi'],
  run: (self, vm) => turnOf(self).take(() => withCurl(() => send(vm, self))),
});

Curl.define('get_info', {
  doc: 'Gives one of `Info` about the last transfer.',
  params: [number('info')],
  example: [`${FETCHED}c.send(); c.get_info(curl.Info.SIZE_DOWNLOAD)`, '2'],
  run: (self, id, vm) => {
    const slot = INFO_SLOTS.get(id);
    turnOf(self);
    if (slot === undefined) throw new Fault('ArgumentError', 'invalid info type', 'use a constant of curl.Info');
    if (INFO_NAMES[slot] === 'COOKIELIST') return deepCopy(self.$_cookies ?? []);
    return isList(self.$_infos) && !RTSP_STATE.some((name) => name === INFO_NAMES[slot])
      ? deepCopy(self.$_infos[slot])
      : withCurl(() => sessionOf(vm, self).info(INFO_NAMES[slot]));
  },
});

Curl.define('escape', {
  doc: 'Writes every byte but letters, digits and `-._~` as `%XX`.',
  params: [string('str')],
  example: [`${HANDLE}c.escape('a b&é')`, 'a%20b%26%C3%A9'],
  run: (self, text) => {
    turnOf(self);
    checkInputLength(text);
    return encodeComponent(text);
  },
});

Curl.define('unescape', {
  doc: 'Turns each `%XX` back into its byte.',
  params: [string('str')],
  example: [`${HANDLE}c.unescape('a%20b+%C3%A9')`, 'a b+é'],
  run: (self, text) => {
    turnOf(self);
    return decodeLeniently(text);
  },
});

Curl.define('reset', {
  doc: 'Puts every option back to its default. Connections, cookies and the addresses from `RESOLVE` stay.',
  run: (self, vm) => {
    turnOf(self);
    edit(self).$_options = settingsOf(self).filter(([id]) => RTSP_COUNTERS.includes(id));
    edit(self).$_infos = null;
    withCurl(() => sessionOf(vm, self));
  },
});

Curl.define('close', {
  doc: 'Closes the connections and writes the `COOKIEJAR`. After this, every method but `close` raises.',
  run: (self, vm) => {
    const savesCookies = valuesOf(self, COOKIEJAR).length > 0;
    if (savesCookies) {
      vm.flush();
      withCurl(() => sessionOf(vm, self));
    }
    const fields = edit(self);
    fields.$_turn = fields.$_options = fields.$_infos = null;
    fields.$_cookies = fields.$_loose_cookies = fields.$_addresses = null;
    vm.service(LentPointers).recall(self);
    const session = vm.service(Sessions).take(self);
    if (!savesCookies) return session?.drop();
    session?.easy.close();
    libcurl().flushStreams(null);
  },
});

Curl.define('get_pointer', {
  doc: "The address of this thread's `CURL` for the handle, valid until `close()`.",
  example: [`${HANDLE}typeof(c.get_pointer())`, 'pointer'],
  run: (self, vm) =>
    vm.service(LentPointers).lend(self, () => {
      const { easy } = withCurl(() => sessionOf(vm, self));
      vm.service(Sessions).pin(self);
      return [easy.pointer, () => undefined];
    }),
});
