import fs from 'node:fs';
import type tls from 'node:tls';
import { bool, either, func, number, paramKind, string } from '../../../vm/declare/params';
import type { ClassSpec, ModuleSpec } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { LONGEST_TIMEOUT_MS, MAX_BYTES_LENGTH } from '../../../vm/limits';
import { edit, fieldKey, type Instance } from '../../../vm/values/class';
import { display } from '../../../vm/values/display';
import { signatureOf } from '../../../vm/values/function';
import { isTruthy, type BladeFunction, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { BladeFile, file } from '../../core/file/file';
import { refuseNul, succeeds, system, systemPath } from '../../../system/errors';
import { httpFailure } from '../failures';
import { checkToken } from '../headers';
import { normalPath } from '../locations';
import { HttpServer, TLSServer } from '../module';
import { Fronts, type Front } from './front';
import { closeSocketOf, giveSocket, openPort } from './listening-socket';
import type { Settings } from './messages';
import { addFolder, addListener, addRoute, listenersOf, type Occasion } from './routing';
import { Serving } from './serving';

/** How long a closed server goes on writing the responses that it has begun. */
const GRACE_MS = 5000;

const isPort = (value: Value): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= 0xffff;

const ADDRESS = [
  paramKind('number', isPort)('port').refusing('invalid port number', 'ValueError'),
  string('host').optional().refusing('invalid host', 'ValueError'),
] as const;

function checkArity(callback: BladeFunction, role: string, params: readonly string[]): BladeFunction {
  const { arity, variadic, isNative } = signatureOf(callback);
  if (arity === params.length || variadic || isNative) return callback;
  const count = `${role === 'function' ? 'exactly ' : ''}${params.length === 1 ? 'one argument' : 'two arguments'}`;
  throw new Fault('ArgumentError', `${role} must accept ${count} (${params.join(', ')})`);
}

function sizeIn(server: Instance, name: string, least: number): number {
  const size = server[fieldKey(name)];
  if (typeof size === 'number' && size >= least) return Math.floor(Math.min(size, MAX_BYTES_LENGTH));
  throw new Fault('ValueError', `${name} must be a number of at least ${least}, not ${display(size)}`);
}

function timeoutOf(value: Value): number {
  return typeof value === 'number' && value > 0 ? Math.ceil(Math.min(value, LONGEST_TIMEOUT_MS)) : 0;
}

function readPem(vm: Vm, source: Value): string {
  vm.require('files', 'reading a certificate');
  vm.flush();
  return fs.readFileSync(systemPath(source instanceof BladeFile ? source.path : display(source)), 'latin1');
}

function tlsOf(
  vm: Vm,
  { $cert_file: cert, $private_key_file: key, $verify_certs: verifies }: Instance,
): Settings['tls'] {
  if (!cert) throw httpFailure(vm, 'no certificate loaded for secure server', 'call load_certs() first');
  if (!key) throw httpFailure(vm, 'no private key loaded for secure server', 'call load_certs() first');
  return system(() => ({ cert: readPem(vm, cert), key: readPem(vm, key), verifiesClients: isTruthy(verifies) }));
}

function settingsOf(vm: Vm, server: Instance): Settings {
  const { $host: host, $port: port } = server;
  if (!isPort(port)) throw new Fault('ValueError', 'invalid port number');
  // Node would take an empty host for every address of the machine.
  if (typeof host !== 'string' || host === '') throw new Fault('ValueError', 'invalid host');
  return {
    host,
    port,
    readTimeoutMs: timeoutOf(server.$read_timeout),
    writeTimeoutMs: timeoutOf(server.$write_timeout),
    maxBodySize: sizeIn(server, 'max_body_size', 0),
    maxHeaderSize: sizeIn(server, 'max_header_size', 1),
    tls: TLSServer.has(server) ? tlsOf(vm, server) : undefined,
  };
}

function listen(vm: Vm, server: Instance): void {
  const fronts = vm.service(Fronts);
  vm.synchronize();
  const settings = settingsOf(vm, server);
  let front: Front | undefined;
  // If the port is taken because this very server is listening, that must go on.
  let [afterwards, graceMs] = [server.$_is_listening === true, 0];
  try {
    edit(server).$_is_listening = true;
    vm.synchronize();
    front = fronts.start(settings, () => openPort(vm, server, settings, afterwards));
    const port = front.awaitListening();
    edit(server).$port = port;
    if (front.opening !== undefined) edit(front.opening.socket).$port = port;
    afterwards = false;
    for (const listener of listenersOf(server, 'listen')) vm.call(listener, server);
    vm.synchronize();
    new Serving(vm, server, front).run();
    graceMs = Math.min(GRACE_MS, vm.host.timeLeft?.() ?? Infinity);
  } finally {
    edit(server).$_is_listening = afterwards;
    if (front !== undefined) fronts.stop(front, graceMs);
  }
}

HttpServer.defineConstructor({
  doc: 'The host is 127.0.0.1 unless another is given. With the port 0, `listen` picks a free one and sets `port` to it.',
  params: ADDRESS,
  example: ['http.HttpServer(3000)', '<HttpServer 127.0.0.1:3000>'],
  run: (self, port, host, vm) => {
    edit(self).$port = port;
    if (host !== undefined) edit(self).$host = host;
    giveSocket(vm, self);
  },
});

HttpServer.define('handle', {
  doc:
    'Has `handler(request, response)` answer that method and path. A path that ends in `/`, other than the root, also ' +
    'takes the paths under it that nothing matches better. A GET route answers HEAD too. Only in blade-ts, a segment such as ' +
    '`:id` in `/users/:id` matches any one segment, which the handler finds in `request.params.id`.',
  params: [
    string('method').refusing('argument 1 (method) must be a string'),
    string('path').refusing('argument 2 (path) must be a string'),
    func('handler').refusing('argument 3 (handler) must be a function'),
  ],
  run: (self, method, path, handler) =>
    addRoute(
      self,
      checkToken(method.toUpperCase(), 'a method'),
      path,
      checkArity(handler, 'handler', ['request', 'response']),
    ),
});

HttpServer.define('none_handler', {
  doc: 'Has `handler(request, response)` answer what nothing else does, in place of the plain 404.',
  params: [func('handler').refusing('argument 1 (handler) must be a function')],
  run: (self, handler) => {
    edit(self).$_none_handler = checkArity(handler, 'handler', ['request', 'response']);
  },
});

HttpServer.define('serve_files', {
  doc:
    'Serves the files of a folder under a path, with ranges and conditional requests. Clients may keep them for `cache_age` seconds. ' +
    '`tag` adds an `Etag`, and is true by default if there is a `cache_age`.',
  params: [
    string('base_path').refusing('argument 1 (base_path) must be a string'),
    string('directory').refusing('argument 2 (directory) must be a string'),
    number('cache_age').default(0).refusing('argument 3 (cache_age) must be a number'),
    bool('tag').optional().refusing('argument 4 (tag) must be a boolean'),
  ],
  needs: 'files',
  run: (self, basePath, directory, cacheAge, tag) => {
    refuseNul(directory, 'the path');
    const base = `/${basePath}/`.replace(/\/+/g, '/').slice(0, -1);
    addFolder(self, {
      base: normalPath(base),
      directory: directory || '.',
      cacheAge: Math.floor(cacheAge),
      isTagged: tag ?? cacheAge > 0,
    });
  },
});

const LISTENERS: Readonly<Record<Occasion, readonly [params: string[], when: string]>> = {
  listen: [['server'], 'once the port is open, before any request'],
  connect: [['client'], 'with an `HttpConnection` when a client connects'],
  disconnect: [['client'], 'when a connection has ended'],
  receive: [['request', 'response'], 'for every request, before its route. While there is one, no route means no 404'],
  reply: [['response'], 'after each response'],
  error: [['exception', 'client'], 'for an error in a handler or listener, which is then not printed'],
};

for (const [occasion, [params, when]] of Object.entries(LISTENERS)) {
  const role = occasion === 'receive' ? 'handler' : 'function';
  HttpServer.define(`on_${occasion}`, {
    doc: `Adds \`${role}(${params.join(', ')})\` to those called ${when}.`,
    params: [func(role).refusing(`argument 1 (${role}) must be a function`)],
    run: (self, listener) => addListener(self, occasion as Occasion, checkArity(listener, role, params)),
  });
}

HttpServer.define('listen', {
  doc: 'Opens the port and answers requests until `close` is called.',
  example: ['var s = http.server(0); s.on_listen(@(s) { s.close() }); s.listen(); s.port > 0', 'true'],
  run: (self, vm) => listen(vm, self),
});

HttpServer.define('close', {
  doc: 'Closes `socket`, and makes `listen` return once the current request is answered. A handler or another thread may call it.',
  run: (self, vm) => {
    vm.service(Fronts).stopAbandoned();
    vm.synchronize();
    edit(self).$_is_listening = false;
    closeSocketOf(self);
    vm.synchronize();
  },
});

for (const type of [HttpServer, TLSServer]) {
  type.define('@to_string', {
    doc: 'Shows the address.',
    run: ({ $host: host, $port: port }) => `<${type.name} ${display(host)}:${display(port)}>`,
  });
}

const pem = either(string, file);

TLSServer.define('load_certs', {
  doc: 'Takes the certificate chain and its key from PEM files, or from one that has both. False if they cannot be used.',
  params: [pem('cert_file'), pem('private_key_file').optional()],
  needs: 'files',
  example: ["http.tls_server(3000).load_certs('missing.pem')", 'false'],
  run: (self, certFile, given, vm) => {
    const keyFile = given || certFile;
    const { createSecureContext } = require('node:tls') as typeof tls;
    const isUsable = succeeds(() => {
      const [cert, key] = [readPem(vm, certFile), readPem(vm, keyFile)];
      // Node takes an empty one for none.
      createSecureContext({ cert: cert || ' ', key: key || ' ' });
    });
    if (isUsable) [edit(self).$cert_file, edit(self).$private_key_file] = [certFile, keyFile];
    return isUsable;
  },
});

export function defineServerFunctions(module: ModuleSpec, type: ClassSpec): void {
  module.define('server', {
    doc: 'Makes an `HttpServer`.',
    params: ADDRESS,
    gives: 'http.HttpServer',
    example: [`${module.name}.server(3000).host`, '127.0.0.1'],
    run: (port, host, vm) => vm.construct(type, port, host ?? null),
  });

  module.define('tls_server', {
    doc: 'Makes a `TLSServer`.',
    params: ADDRESS,
    gives: 'http.TLSServer',
    example: [`${module.name}.tls_server(3000)`, '<TLSServer 127.0.0.1:3000>'],
    run: (port, host, vm) => vm.construct(TLSServer, port, host ?? null),
  });
}
