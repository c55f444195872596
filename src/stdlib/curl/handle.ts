// A Curl keeps its options, its cookies and the infos of its last transfer in its own fields. So it crosses to threads
// and processes like any instance, and the collector frees it. session.ts lends it the libcurl handle.

import { CurlFailure, libcurl } from '../../native/curl/library';
import { any, number, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { MAX_BYTES_LENGTH } from '../../vm/limits';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { deepCopy } from '../../vm/values/structure';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { StandardInput } from '../../system/standard-input';
import { decodeLeniently, encodeComponent } from '../url/escapes';
import { withCurl } from './failures';
import { INFOS, type InfoName } from './infos';
import { Curl } from './module';
import { optionId } from './options';
import { LentPointers } from './pointers';
import { Sessions, type Session } from './session';
import { applySetting, checkInputLength, optionWith, settingOf, type Option } from './settings';
import { Turn } from './turn';

type Setting = [id: number, value: Value];

const INFO_NAMES = Object.keys(INFOS) as InfoName[];
const INFO_SLOTS = new Map(INFO_NAMES.map((name, slot) => [INFOS[name][0], slot]));
const [COOKIEFILE, COOKIEJAR, COOKIELIST, MIMEPOST] = (
  ['COOKIEFILE', 'COOKIEJAR', 'COOKIELIST', 'MIMEPOST'] as const
).map(optionId);
const CHOOSE_METHOD = (
  ['UPLOAD', 'POST', 'HTTPGET', 'NOBODY', 'POSTFIELDS', 'COPYPOSTFIELDS', 'MIMEPOST'] as const
).map(optionId);

function turnOf({ $_turn: turn }: Instance): Turn {
  if (turn instanceof Turn) return turn;
  throw new Fault('Exception', 'this Curl has been closed');
}

/** In the order in which they were set, since a later option may undo an earlier one. */
function settingsOf({ $_options: options }: Instance): Setting[] {
  return isList(options) ? options.filter((item): item is Setting => isList(item) && typeof item[0] === 'number') : [];
}

function hasSetting(handle: Instance, wanted: number): boolean {
  return settingsOf(handle).some(([id, value]) => id === wanted && value !== null);
}

/** The handle's session, brought into step with it. A CurlMime can change until it is sent, so only that sets it. */
function sessionOf(vm: Vm, handle: Instance, withMime = false): Session {
  turnOf(handle);
  const session = vm.service(Sessions).of(handle);
  if (withMime || session.options !== handle.$_options) {
    if (session.options !== undefined) session.reset();
    session.options = null;
    for (const [id, value] of settingsOf(handle)) {
      if (withMime || id !== MIMEPOST) applySetting(session, optionWith(id), value);
    }
    session.options = handle.$_options;
  }
  if (session.cookies !== handle.$_cookies) {
    const cookies = isList(handle.$_cookies) ? handle.$_cookies : [];
    for (const line of ['ALL', ...cookies]) session.easy.setText(COOKIELIST, display(line));
    session.cookies = handle.$_cookies;
  }
  return session;
}

function keepCookies(handle: Instance, session: Session): void {
  const cookies = session.info('COOKIELIST');
  session.cookies = edit(handle).$_cookies = isList(cookies) && cookies.length > 0 ? cookies : null;
}

function setOption(vm: Vm, handle: Instance, option: Option, given: Value): void {
  const { id, kind } = option;
  const session = sessionOf(vm, handle);
  const value = settingOf(option, vm.service(LentPointers).resolve(given));
  if (kind !== 'mime') applySetting(session, option, value);
  if (kind === 'cookieCommand') return keepCookies(handle, session);
  // libcurl loads every cookie file that it has been given.
  const adds = id === COOKIEFILE && value !== null;
  const isBody = kind === 'body' || kind === 'mime';
  const isReplaced = ([other, old]: Setting): boolean =>
    isBody ? optionWith(other).kind === kind : other === id && (!adds || old === value);
  edit(handle).$_options = [...settingsOf(handle).filter((setting) => !isReplaced(setting)), [id, value]];
  // libcurl has no call that takes a body back, so then the options are set again without it.
  if (!isBody || value !== null) session.options = handle.$_options;
}

/** Whether the last option to choose a method chose one with a body, and none has been given. */
function readsStandardInput(handle: Instance, { extras }: Session): boolean {
  const [chosen] = settingsOf(handle).findLast(([id, value]) => CHOOSE_METHOD.includes(id) && value) ?? [];
  const lacksBody = chosen === optionId('POST') && extras.bodyLength === undefined;
  return extras.upload === undefined && (chosen === optionId('UPLOAD') || lacksBody);
}

function send(vm: Vm, handle: Instance): Dict {
  const session = sessionOf(vm, handle, hasSetting(handle, MIMEPOST));
  const keepOutcome = (): void => {
    edit(handle).$_infos = INFO_NAMES.map((name) => (name === 'COOKIELIST' ? null : session.info(name)));
    keepCookies(handle, session);
    // The files are among the cookies now. Loading them again would bring back those that have been deleted.
    if (!settingsOf(handle).some(([id, path]) => id === COOKIEFILE && path)) return;
    session.options = edit(handle).$_options = [
      ...settingsOf(handle).filter(([id]) => id !== COOKIEFILE),
      [COOKIEFILE, ''],
    ];
  };
  try {
    const upload = readsStandardInput(handle, session) ? vm.service(StandardInput).read(MAX_BYTES_LENGTH) : undefined;
    const { headers, body } = session.transfer({ upload });
    keepOutcome();
    return Dict.of({ headers, body });
  } catch (error) {
    if (error instanceof CurlFailure) keepOutcome();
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
    return isList(self.$_infos)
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
  doc: 'Puts every option back to its default. Connections and cookies stay.',
  run: (self, vm) => {
    turnOf(self);
    [edit(self).$_options, edit(self).$_infos] = [[], null];
    withCurl(() => sessionOf(vm, self));
  },
});

Curl.define('close', {
  doc: 'Closes the connections and writes the `COOKIEJAR`. After this, every method but `close` raises.',
  run: (self, vm) => {
    const savesCookies = hasSetting(self, COOKIEJAR);
    if (savesCookies) {
      vm.flush();
      withCurl(() => sessionOf(vm, self));
    }
    const fields = edit(self);
    fields.$_turn = fields.$_options = fields.$_cookies = fields.$_infos = null;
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
