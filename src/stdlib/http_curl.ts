// C Blade has a second HTTP module, on libcurl. Ours is on libcurl already, so this differs only in a few habits.

import { ModuleSpec } from '../vm/declare/specs';
import { submodule } from '../vm/declare/submodules';
import './http';
import { defineSharedClient } from './http/client/client';
import { CurlRequest, HttpClient, HttpException, httpModule, HttpResponse, HttpServer } from './http/module';
import { optionsParam, send, TARGET } from './http/request';
import { defineServerFunctions } from './http/server/server';
import { statusModule } from './http/status';

export const httpCurlModule = new ModuleSpec('http_curl', {
  ...httpModule.declaration,
  doc: 'The same as [`http`](http.md), apart from what its classes say below.',
});

const PatientClient = httpCurlModule.defineClass('HttpClient', {
  doc: 'An `http.HttpClient` whose `receive_timeout` is 300,000 milliseconds, and which sends a dictionary as a multipart form unless `Content-Type` says otherwise.',
  parent: HttpClient,
  fields: { receive_timeout: 300_000, _is_curl: true },
});

const CurlServer = httpCurlModule.defineClass('HttpServer', {
  doc: "An `http.HttpServer` that makes this module's requests, and gives `on_disconnect` listeners the client's `info()`.",
  parent: HttpServer,
  fields: { _is_curl: true },
});

httpCurlModule.include(CurlRequest.name, CurlRequest);

CurlRequest.define('send', {
  doc: 'As `send` in `http`, without the parameter `headers`.',
  params: [...TARGET, optionsParam],
  run: (self, uri, method, data, options, vm) => send(vm, self, uri, method, data, options),
});

CurlRequest.define('to_json', { doc: 'Calls `to_dict`.', run: (self, vm) => vm.invoke(self, 'to_dict') });

defineSharedClient(httpCurlModule, PatientClient);
defineServerFunctions(httpCurlModule, CurlServer);
for (const type of [HttpResponse, HttpException]) {
  httpCurlModule.constant(type.name, {
    doc: `The class \`http.${type.name}\`.`,
    value: (vm) => vm.builtins.classOf(type),
  });
}

export const status = new ModuleSpec('http_curl.status', statusModule.declaration);
for (const [name, member] of statusModule.members)
  for (const module of [httpCurlModule, status]) module.include(name, member);

export const client = submodule(httpCurlModule, 'client', ['HttpClient']);
export const server = submodule(httpCurlModule, 'server', ['HttpServer']);
export const request = submodule(httpCurlModule, 'request', ['HttpRequest']);
export const response = submodule(httpCurlModule, 'response', ['HttpResponse']);
export const exception = submodule(httpCurlModule, 'exception', ['HttpException']);
