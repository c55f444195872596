// The methods of Socket that make and end connections.

import { AddressBuffer, errno, SOCKET, sockets } from '../../native/sockets';
import { string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { pause } from '../../system/pause';
import { addressesOf, placeOf, type Place } from './addresses';
import { Descriptor, descriptors, withRoom, wouldBlock } from './descriptor';
import { checked, illegalState, socketError } from './errors';
import { attach, closeSocket, CONNECTED, descriptorOf, given, integer, LISTENING, Socket } from './socket';

const { AF_INET6, AF_UNIX, SHUT_RD, SHUT_RDWR, SO_ERROR, SOMAXCONN } = SOCKET;

const CONNECT_TIMEOUT_MS = 300_000;

export const hostParam = string('host').optional().refusing('string expected for host, $type given');

export function hostOf(socket: Instance, host: string | undefined): string {
  return host === undefined || host === '' ? display(socket.$host) : host;
}

/** How long a call may wait. A timeout of 0 or less is none. */
export function patience(socket: Instance, timeout: '$send_timeout' | '$receive_timeout'): number {
  if (socket.$is_blocking === false) return 0;
  const milliseconds = socket[timeout];
  return typeof milliseconds === 'number' && milliseconds > 0 ? milliseconds : Infinity;
}

function spell(descriptor: Descriptor, host: string, port: number | undefined): string {
  return descriptor.family === AF_UNIX ? `the path is ${host}` : `the address is ${host}, port ${port ?? 0}`;
}

/** 0, or the negative of an errno. */
function connectTo(vm: Vm, descriptor: Descriptor, address: Uint8Array, deadline: number): number {
  let result: number;
  // The queue of a Unix socket is full. No poll tells when it has room.
  while (wouldBlock((result = descriptor.call((fd) => sockets.connect(fd, address))))) {
    if (performance.now() > deadline) return -errno('ETIMEDOUT');
    vm.host.poll?.();
    pause(1);
  }
  // Linux reports a failure once more at the next attempt, and only then starts afresh.
  if (result === -errno('ECONNABORTED')) return connectTo(vm, descriptor, address, deadline);
  if (result !== -errno('EINPROGRESS')) return result;
  if (!descriptor.waitFor('write', deadline)) return -errno('ETIMEDOUT');
  return -Math.abs(descriptor.call((fd) => sockets.getOption(fd, SO_ERROR)));
}

/** Tries each address until one works, or else gives the last failure. */
function firstThatWorks(addresses: readonly Uint8Array[], attempt: (address: Uint8Array) => number): number {
  let result = 0;
  for (const address of addresses) if ((result = attempt(address)) >= 0 || result === -errno('ETIMEDOUT')) break;
  return result;
}

export function localPlace(descriptor: Descriptor): Place {
  const local = new AddressBuffer();
  descriptor.call((fd) => sockets.localAddress(fd, local));
  return placeOf(local.address);
}

Socket.define('connect', {
  doc:
    'Connects to a host, given by name or address, and gives true. `timeout` is in milliseconds. If it fails, it ' +
    'raises and closes the socket. For a Unix socket, `host` is the path.',
  params: [hostParam, integer('port').optional(), integer('timeout').default(CONNECT_TIMEOUT_MS)],
  example: [`${LISTENING}socket.Socket().connect('127.0.0.1', server.port)`, 'true'],
  run: (self, givenHost, port, timeout, vm) => {
    const [descriptor, host] = [descriptorOf(vm, self), hostOf(self, givenHost)];
    if (self.$is_connected === true) throw socketError(vm, 'socket has existing connection');
    const addresses = addressesOf(vm, descriptor.family, host, port, 'reach');
    const deadline = performance.now() + (timeout > 0 ? timeout : CONNECT_TIMEOUT_MS);
    vm.flush();
    const result = firstThatWorks(addresses, (address) => connectTo(vm, descriptor, address, deadline));
    if (result < 0) closeSocket(self);
    checked(vm, result, spell(descriptor, host, port));
    descriptor.host = host;
    const fields = edit(self);
    [fields.$host, fields.$port] = [host, port ?? 0];
    fields.$is_client = fields.$is_connected = true;
    fields.$is_bound = fields.$is_listening = false;
    fields.$_reads_fully ??= false;
    return true;
  },
});

Socket.define('bind', {
  doc:
    'Gives the socket a local address, and gives true. The host defaults to the loopback address; `*` is every ' +
    'address. For port 0 the system picks one, which `port` then holds. For a Unix socket, `host` is the path.',
  params: [integer('port').optional(), hostParam],
  example: ['var s = socket.Socket()\ns.bind(0)\ns.port > 0', 'true'],
  run: (self, port, givenHost, vm) => {
    const [descriptor, host] = [descriptorOf(vm, self), hostOf(self, givenHost)];
    if (self.$is_bound === true) throw socketError(vm, 'socket previously bound');
    const addresses = addressesOf(vm, descriptor.family, host, port, 'bind');
    const result = firstThatWorks(addresses, (address) => descriptor.call((fd) => sockets.bind(fd, address)));
    checked(vm, result, spell(descriptor, host, port));
    [edit(self).$host, edit(self).$port, edit(self).$is_bound] = [host, localPlace(descriptor).port, true];
    return true;
  },
});

Socket.define('listen', {
  doc: 'Has a bound socket take connections, of which up to `queue_length` wait for `accept`. Gives true.',
  params: [integer('queue_length').optional()],
  example: [`${LISTENING}server.is_listening`, 'true'],
  run: (self, givenLength, vm) => {
    const length = given(givenLength) ?? SOMAXCONN;
    if (length > SOMAXCONN) throw new Fault('ValueError', 'maximum queue length exceeded', `it is ${SOMAXCONN}`);
    const descriptor = descriptorOf(vm, self);
    if (self.$is_bound !== true) throw illegalState(vm, 'call bind() first');
    if (self.$is_listening === true) throw illegalState(vm, 'it is listening already');
    checked(
      vm,
      descriptor.call((fd) => sockets.listen(fd, length)),
    );
    return (edit(self).$is_listening = true);
  },
});

Socket.define('accept', {
  doc:
    'Waits for a connection, and gives its Socket, which has the same timeouts. Raises if `receive_timeout` passes ' +
    'first, or if none is waiting and the socket does not block.',
  gives: 'socket.Socket',
  example: [`${CONNECTED}peer.host`, '127.0.0.1'],
  run: (self, vm) => {
    if (self.$is_listening !== true) throw socketError(vm, 'socket not bound/listening');
    const [descriptor, peer] = [descriptorOf(vm, self), new AddressBuffer()];
    const accept = (): number =>
      descriptor.callWhenReady('read', patience(self, '$receive_timeout'), (fd) => {
        const result = sockets.accept(fd, peer);
        // That client gave up while it waited.
        return result === -errno('ECONNABORTED') ? -errno('EAGAIN') : result;
      });
    const result = withRoom(vm, accept);
    const fd = checked(vm, wouldBlock(result) && self.$is_blocking !== false ? -errno('ETIMEDOUT') : result);
    const client = vm.builtins.blankInstance(Socket);
    attach(client, descriptors.hold(vm, new Descriptor(vm, fd, descriptor.family, descriptor.isStream)));
    for (const field of ['$family', '$type', '$protocol', '$send_timeout', '$receive_timeout'] as const)
      edit(client)[field] = self[field];
    ({ host: edit(client).$host, port: edit(client).$port } = placeOf(peer.address));
    edit(client).$is_client = edit(client).$is_connected = true;
    return client;
  },
});

Socket.define('shutdown', {
  doc: 'Ends receiving (`SHUT_RD`), sending (`SHUT_WR`) or both (`SHUT_RDWR`), and gives true. It still needs closing.',
  params: [integer('how').optional()],
  example: [`${CONNECTED}client.shutdown(socket.SHUT_WR)\npeer.receive()`, 'nil'],
  run: (self, givenHow, vm) => {
    const [how, before] = [given(givenHow) ?? SHUT_RD, self.$is_shutdown === true ? self.$shutdown_reason : undefined];
    if (how > SHUT_RDWR) throw new Fault('ValueError', 'expected one of SHUT_* flags');
    if (before === how || before === SHUT_RDWR) return true;
    vm.flush();
    const result = descriptorOf(vm, self).call((fd) => sockets.shutdown(fd, how));
    // A connection that the peer has ended is as good as shut down, and not every system can shut a listener.
    if (result !== -errno('ENOTCONN') || (self.$is_connected !== true && self.$is_listening !== true))
      checked(vm, result);
    const fields = edit(self);
    [fields.$is_shutdown, fields.$shutdown_reason] = [true, before === undefined ? how : SHUT_RDWR];
    if (self.$shutdown_reason === SHUT_RDWR) fields.$is_connected = fields.$is_client = false;
    if (how !== SOCKET.SHUT_WR) fields.$is_listening = fields.$is_bound = false;
    return true;
  },
});

Socket.define('info', {
  doc:
    'The local end, as a dictionary of `address` (an IPv4 address or a path), `ipv6`, `port` and `family`. ' +
    'Once the socket is closed they are nil and -1.',
  example: [`${LISTENING}server.info().address`, '127.0.0.1'],
  run: (self) => {
    const descriptor = descriptors.resourceOf(self.$_descriptor);
    if (descriptor?.isOpen !== true) return Dict.of({ address: null, ipv6: null, port: -1, family: -1 });
    const { family, host, port } = localPlace(descriptor);
    return Dict.of({ address: family === AF_INET6 ? '' : host, ipv6: family === AF_INET6 ? host : '', port, family });
  },
});
