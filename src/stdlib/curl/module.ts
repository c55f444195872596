import { ModuleSpec } from '../../vm/declare/specs';

export const curlModule = new ModuleSpec('curl', {
  doc: "Transfers over HTTP, FTP, SMTP and every other protocol of the system's libcurl. [The guide](../curl.md) has more.",
  needs: ['network'],
  admitsText: true,
});

export const Curl = curlModule.defineClass('Curl', {
  doc: 'A set of options, and the connections and cookies of the transfers made with them.',
  fields: { _turn: null, _options: null, _cookies: null, _loose_cookies: null, _addresses: null, _infos: null },
});

export const CurlList = curlModule.defineClass('CurlList', {
  doc: 'A list of strings, for options such as `HTTPHEADER`.',
  fields: { _items: null },
});

export const CurlMime = curlModule.defineClass('CurlMime', {
  doc: 'The parts of a form or a mail, for `Option.MIMEPOST`. It is read when the transfer starts.',
  fields: { _parts: () => [], _encoding: null },
});
