// C Blade has a second HTTP module, on libcurl. Ours is on libcurl already, so this is the same under the other name.

import { ModuleSpec } from '../../vm/declare/specs';
import '.';
import { defineSharedClient } from './client/client';
import { HttpClient, httpModule, HttpResponse, HttpServer } from './module';
import { defineServerFunctions } from './server/server';
import { statusModule } from './status';

export const httpCurlModule = new ModuleSpec('http_curl', {
  ...httpModule.declaration,
  doc: 'The same as [`http`](http.md), with a client that waits five minutes for a response.',
});

const PatientClient = httpCurlModule.defineClass('HttpClient', {
  doc: 'An `http.HttpClient` whose `receive_timeout` is 300,000 milliseconds.',
  parent: HttpClient,
  fields: { receive_timeout: 300_000 },
});

defineSharedClient(httpCurlModule, PatientClient);
defineServerFunctions(httpCurlModule);
for (const type of [HttpResponse, HttpServer]) {
  httpCurlModule.constant(type.name, {
    doc: `The class \`http.${type.name}\`.`,
    value: (vm) => vm.builtins.classOf(type),
  });
}

export const status = new ModuleSpec('http_curl.status', statusModule.declaration);
for (const [name, member] of statusModule.members)
  for (const module of [httpCurlModule, status]) module.include(name, member);
