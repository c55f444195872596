import type tls from 'node:tls';
import { submodule } from '../../vm/declare/submodules';
import { defineSharedClient } from './client/client';
import { HttpClient, httpModule, HttpServer, USER_AGENT } from './module';
import './request';
import './response';
import { defineServerFunctions } from './server/server';
import { statusModule } from './status';

export { httpModule, statusModule };

defineSharedClient(httpModule, HttpClient);
defineServerFunctions(httpModule, HttpServer);
for (const [name, member] of statusModule.members) httpModule.include(name, member);

export const client = submodule(httpModule, 'client', ['HttpClient']);
export const server = submodule(httpModule, 'server', ['HttpServer']);
export const tlsServer = submodule(httpModule, 'tls_server', ['TLSServer']);
export const request = submodule(httpModule, 'request', ['HttpRequest']);
export const response = submodule(httpModule, 'response', ['HttpResponse']);
export const exception = submodule(httpModule, 'exception', ['HttpException']);

export const defaults = submodule(httpModule, 'defaults', []);
defaults.constant('user_agent', { doc: 'What a client calls itself.', value: USER_AGENT });
defaults.constant('ciphers', {
  doc: "Those that a `TLSServer` offers, in OpenSSL's notation.",
  value: () => (require('node:tls') as typeof tls).DEFAULT_CIPHERS,
});
