import { AI } from '../../native/socket-addresses';
import { SOCKET } from '../../native/sockets';
import { string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import { find, placeOf } from './addresses';
import './connections';
import './transfers';
import './options';
import { defineConstants } from './constants';
import { SocketException } from './errors';
import { CREATION, integer, Socket } from './socket';

export const socketModule = new ModuleSpec('socket', {
  doc:
    "TCP, UDP and Unix sockets, on the system's own. A Unix path also needs the `files` permission. A constant that " +
    'the system lacks is -1. See [the guide](../socket.md) for servers, timeouts and threads.',
  needs: ['network'],
  admitsText: true,
});

socketModule.define('socket', {
  doc: 'Makes a `Socket`. Calling the module calls this.',
  params: CREATION,
  gives: 'socket.Socket',
  example: ['socket().family == socket.AF_INET', 'true'],
  run: (family, type, protocol, vm) => vm.construct(Socket, family, type, protocol ?? null),
});

socketModule.define('get_address_info', {
  doc:
    'Looks up a host, and gives a dictionary of its `canonical_name` and its `ip`, or nil if it has no address. ' +
    '`type` is a service, by name or port; `family` is `AF_INET` by default.',
  params: [
    string('address').refusing('string expected for address, $type given'),
    string('type').optional().refusing('string expected for type, $type given'),
    integer('family').optional(),
  ],
  example: ["socket.get_address_info('localhost').ip", '127.0.0.1'],
  run: (host, service, family, vm) => {
    const { addresses, canonicalName } = find(vm, {
      host,
      service: service || null,
      family: (family ?? SOCKET.AF_INET) | 0,
      flags: AI.CANONNAME,
    });
    if (addresses.length === 0) return null;
    const name = canonicalName === null ? null : admit(canonicalName);
    // Blade 0.0.87 spells it `cannon_name`.
    return Dict.of({ canonical_name: name, ip: placeOf(addresses[0]).host, cannon_name: name });
  },
});

socketModule.include('Socket', Socket);
socketModule.include('SocketException', SocketException);
defineConstants(socketModule);
