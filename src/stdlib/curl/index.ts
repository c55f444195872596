import { cString, libcurl } from '../../native/curl/library';
import { string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { AUTH, FILE_TYPES, USE_SSL, type Constants } from './constants';
import './handle';
import { INFOS } from './infos';
import { curlModule } from './module';
import { OPTIONS } from './options';

export { curlModule };

const NOT_A_DATE = -1;

curlModule.constant('version', {
  doc: 'The versions of libcurl and of the libraries that it uses.',
  example: ["curl.version.starts_with('libcurl/')", 'true'],
  value: () => libcurl().version(),
});

curlModule.define('get_time', {
  doc: 'The seconds from 1970 to a date in any form that HTTP and mail use. Without a zone it is UTC.',
  params: [string('date_string')],
  example: ["curl.get_time('Sun, 06 Nov 1994 08:49:37 GMT')", '784111777'],
  run: (text) => {
    const seconds = text.includes('\0') ? NOT_A_DATE : libcurl().getDate(cString(text), null);
    if (seconds === NOT_A_DATE) throw new Fault('ArgumentError', 'invalid datetime');
    return seconds;
  },
});

function defineConstants(className: string, doc: string, constants: Constants): void {
  const holder = curlModule.defineClass(className, { doc });
  for (const [name, [value, meaning]] of Object.entries(constants)) holder.constant(name, { doc: meaning, value });
}

const options = Object.entries(OPTIONS).map(([name, [id, , doc]]) => [name, [id, doc] as const] as const);

defineConstants('Option', 'The options of `Curl.set_option`.', Object.fromEntries(options));
defineConstants('Info', 'What `Curl.get_info` can tell.', INFOS);
defineConstants('Auth', 'Ways to log in, for `HTTPAUTH`, `PROXYAUTH` and `SSH_AUTH_TYPES`. Join them with `|`.', AUTH);
defineConstants('UseSSL', 'The values of `Option.USE_SSL`.', USE_SSL);
defineConstants('FileType', 'The kinds of entry in an FTP listing.', FILE_TYPES);
