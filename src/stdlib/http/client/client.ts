import { dict, string } from '../../../vm/declare/params';
import type { ClassSpec, ModuleSpec } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { edit, fieldKey, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import type { Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { HttpClient } from '../module';
import { exchange } from './exchange';
import { payload } from './payload';

const WITHOUT_BODY = ['get', 'delete', 'options', 'trace', 'head'];
const WITH_BODY = ['post', 'put', 'patch'];

const url = string('url').refusing('invalid url', 'ArgumentError');
const headers = dict('headers').optional().refusing('headers must be a dictionary');

/** A bare path goes to the base URL, or else to the host that the headers name. */
function absolute({ $_base_url: baseUrl, $headers: given }: Instance, uri: string): string {
  const base = display(baseUrl);
  if (base !== '') return uri.startsWith(base) ? uri : `${base.replace(/\/+$/, '')}/${uri.replace(/^\/+/, '')}`;
  return uri.startsWith('/') && given instanceof Dict ? display(given.get('Host')) + uri : uri;
}

HttpClient.defineConstructor({
  doc: 'With a base URL, every URL that does not start with it is taken as a path under it.',
  params: [string('base_url').default('').refusing('invalid url', 'ArgumentError')],
  example: ['http.HttpClient().follow_redirect', 'true'],
  run: (self, base) => {
    edit(self).$_base_url = base;
  },
});

HttpClient.define('send_request', {
  doc:
    'Sends a request and gives its `HttpResponse`, whatever the status. A dictionary is sent as a form, as JSON if ' +
    '`Content-Type` says so, and as a multipart form if it holds a file. `headers` take the place of ' +
    "the client's, and each of `options` that of the field of its name.",
  params: [url, string('method').default('GET'), payload, headers, dict('options').optional()],
  gives: 'http.HttpResponse',
  run: (self, uri, method, data, given, options, vm) => {
    if (uri === '') throw new Fault('ArgumentError', 'invalid url');
    return exchange(vm, self, {
      url: absolute(self, uri),
      method: method || 'GET',
      data,
      headers: given?.length ? given : self.$headers,
      setting: (name) => options?.get(name) ?? self[fieldKey(name)],
    });
  },
});

for (const name of WITHOUT_BODY) {
  HttpClient.define(name, {
    doc: `Calls \`send_request\` with the method ${name.toUpperCase()}.`,
    params: [url, headers],
    gives: 'http.HttpResponse',
    run: (self, uri, given, vm) => vm.invoke(self, 'send_request', uri, name.toUpperCase(), null, given ?? null),
  });
}

for (const name of WITH_BODY) {
  HttpClient.define(name, {
    doc: `Calls \`send_request\` with the method ${name.toUpperCase()}.`,
    params: [url, payload, headers],
    gives: 'http.HttpResponse',
    run: (self, uri, data, given, vm) =>
      vm.invoke(self, 'send_request', uri, name.toUpperCase(), data ?? null, given ?? null),
  });
}

/** Gives the module a client of that class, and the functions that use it. */
export function defineSharedClient(module: ModuleSpec, type: ClassSpec): void {
  module.constant('_client', { doc: 'The shared client.', value: (vm) => vm.construct(type) });
  const client = (vm: Vm): Value => vm.builtins.namespaceOf(module).get('_client');

  for (const name of WITHOUT_BODY) {
    module.define(name, {
      doc: `Calls \`${name}\` on the shared client.`,
      params: [url, headers],
      gives: 'http.HttpResponse',
      run: (uri, given, vm) => vm.invoke(client(vm), name, uri, given ?? null),
    });
  }

  for (const name of WITH_BODY) {
    module.define(name, {
      doc: `Calls \`${name}\` on the shared client.`,
      params: [url, payload, headers],
      gives: 'http.HttpResponse',
      run: (uri, data, given, vm) => vm.invoke(client(vm), name, uri, data ?? null, given ?? null),
    });
  }

  module.define('client', {
    doc: 'The shared `HttpClient`, whose fields may be changed.',
    gives: 'http.HttpClient',
    example: [`${module.name}.client().user_agent`, 'Blade HTTP Client/1.0'],
    run: client,
  });

  module.define('set_headers', {
    doc: 'Replaces the headers of the shared client, and gives that client.',
    params: [dict('headers').refusing('headers must be a dictionary')],
    gives: 'http.HttpClient',
    example: [`${module.name}.set_headers({Accept: 'text/csv'}).headers`, '{Accept: text/csv}'],
    run: (given, vm) => {
      const shared = client(vm);
      if (HttpClient.has(shared)) edit(shared).$headers = given;
      return shared;
    },
  });
}
