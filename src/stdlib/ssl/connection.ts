// What an `SSL` does, for its own methods and for the `TLSSocket` or `BIO` around it.
// Its session is made only as the handshake begins, so the context can be set up at any time before.

import { Engine, TlsFailure, type Verification } from '../../native/openssl/engine';
import { Resources } from '../../system/resources';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { descriptors, type Descriptor } from '../socket/descriptor';
import { descriptorOf, Socket } from '../socket/socket';
import { VERIFY_NONE, VERIFY_PEER } from './constants';
import { SSLContext } from './module';
import { NativeContexts } from './native-contexts';
import { Session, sessions } from './session';

export const HANDSHAKE_TIMEOUT_MS = 300_000;
/** How long a read that does not block waits for data. */
export const BRIEF_WAIT_MS = 50;
/** A sender that keeps up could otherwise keep one read going for ever. */
const MOST_AT_ONCE = 1 << 24;

export function timeoutOf(socket: Instance, field: '$send_timeout' | '$receive_timeout', fallback = Infinity): number {
  const milliseconds = socket[field];
  return typeof milliseconds === 'number' && milliseconds > 0 ? milliseconds : fallback;
}

export function socketOf({ $_socket: socket }: Instance): Instance {
  if (Socket.has(socket)) return socket;
  throw new Fault('Exception', 'SSL Error: there is no connection', 'call connect(), accept() or set_fd() first');
}

function contextOf({ $_context: context }: Instance): Instance {
  if (SSLContext.has(context)) return context;
  throw new Fault('Exception', 'SSL Error: the constructor of SSL has not run');
}

function isServer(ssl: Instance): boolean {
  const allowed = contextOf(ssl).$_side;
  const side = ssl.$_side ?? allowed;
  if (side !== 'client' && side !== 'server')
    throw new TlsFailure('the handshake has not begun', 'call connect() or accept() first');
  if (allowed !== side && (allowed === 'client' || allowed === 'server'))
    throw new TlsFailure(`a ${side} cannot use a context for ${allowed}s`);
  return side === 'server';
}

function verificationOf(ssl: Instance): Verification {
  const { $_verify: chosen, $_is_lenient: isLenient } = contextOf(ssl);
  const usual = isServer(ssl) ? VERIFY_NONE : VERIFY_PEER;
  return { mode: typeof chosen === 'number' ? chosen | 0 : usual, isLenient: isLenient === true };
}

function checksServer(ssl: Instance): boolean {
  const { mode, isLenient } = verificationOf(ssl);
  return !isServer(ssl) && mode !== VERIFY_NONE && !isLenient;
}

function openSession(vm: Vm, ssl: Instance, socket: Descriptor): Session {
  const { $_chain, $_key, $_authorities, $_ciphers } = contextOf(ssl);
  const [chain, key, authorities, ciphers] = [$_chain, $_key, $_authorities, $_ciphers].map((text) => display(text));
  const [serves, checks] = [isServer(ssl), checksServer(ssl)];
  const host = typeof ssl.$_host_name === 'string' ? ssl.$_host_name : (socket.host ?? '');
  vm.service(Resources).makeRoom();
  const context = vm.service(NativeContexts).of({ chain, key, authorities, ciphers }, checks && !authorities);
  const engine = Engine.create(context, serves);
  const session = new Session(vm, engine);
  [edit(ssl).$_session, edit(ssl).$_error] = [sessions.hold(vm, session), ''];
  if (!serves && !engine.expectHost(host) && checks)
    throw new TlsFailure("there is no name to check the server's certificate by", 'call set_tlsext_host_name()');
  return session;
}

/** After a failure the connection is of no more use. */
function guarded<T>(ssl: Instance, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof TlsFailure)) throw error;
    const wasOpen = sessions.resourceOf(ssl.$_session)?.close() ?? true;
    if (wasOpen) edit(ssl).$_error = error.reason;
    throw new Fault('Exception', `SSL Error: ${(!wasOpen && display(ssl.$_error)) || error.reason}`, error.hint);
  }
}

/** Nothing if the handshake is still going on after `waitMs`. */
function established(vm: Vm, ssl: Instance, socket: Descriptor, waitMs: number): Session | undefined {
  const session = sessions.resourceOf(ssl.$_session) ?? openSession(vm, ssl, socket);
  if (session.isEstablished) return session;
  if (!session.shakeHands(socket, verificationOf(ssl), waitMs)) return undefined;
  edit(ssl).$_certificate = session.use((engine) => engine.peerCertificate());
  // With an anonymous cipher there is nothing to verify, and OpenSSL counts that as success.
  if (ssl.$_certificate === null && checksServer(ssl))
    throw new TlsFailure('the server showed no certificate', "add ':!aNULL' to the context's ciphers");
  return session;
}

/** Makes the session at once, so that threads which are handed the connection all have the same. */
export function beginAsServer(vm: Vm, ssl: Instance): void {
  edit(ssl).$_side = 'server';
  guarded(ssl, () => openSession(vm, ssl, descriptorOf(vm, socketOf(ssl))));
}

export function shakeHands(vm: Vm, ssl: Instance, limitMs = HANDSHAKE_TIMEOUT_MS): Session {
  const socket = socketOf(ssl);
  const waitMs = Math.min(limitMs, timeoutOf(socket, '$receive_timeout'));
  vm.flush();
  return guarded(ssl, () => {
    const session = established(vm, ssl, descriptorOf(vm, socket), waitMs);
    if (session === undefined) throw new TlsFailure('the handshake timed out');
    return session;
  });
}

export function write(vm: Vm, ssl: Instance, data: Uint8Array): number {
  const known = sessions.resourceOf(ssl.$_session);
  const session = known?.isEstablished === true ? known : shakeHands(vm, ssl);
  const socket = socketOf(ssl);
  vm.flush();
  guarded(ssl, () => session.write(descriptorOf(vm, socket), data, timeoutOf(socket, '$send_timeout')));
  return data.length;
}

export interface Reading {
  /** In bytes. If it is negative there is no limit. */
  readonly length: number;
  readonly waitMs: number;
  /** How long to wait for more, once there is some. */
  readonly lingerMs?: number;
}

/** Empty if the time runs out, and nothing once the peer has finished. */
export function read(vm: Vm, ssl: Instance, { length, waitMs, lingerMs = 0 }: Reading): Uint8Array | undefined {
  const socket = descriptorOf(vm, socketOf(ssl));
  const most = length >= 0 ? length : lingerMs > 0 ? Infinity : MOST_AT_ONCE;
  const all = Bytes.zeros(0);
  try {
    return guarded(ssl, () => {
      const session = established(vm, ssl, socket, waitMs);
      while (session !== undefined && all.length < most) {
        const piece = session.read(socket, most - all.length, all.length === 0 ? waitMs : lingerMs);
        if (piece === 'ended' && all.length === 0) return undefined;
        if (typeof piece === 'string') break;
        checkLength('string', all.length + piece.length);
        all.append(piece);
      }
      return all.view;
    });
  } catch (error) {
    // What came before the failure is handed over, and the next call reports it.
    if (error instanceof Fault && all.length > 0 && ssl.$_error !== '') return all.view;
    throw error;
  }
}

export function finish(vm: Vm, ssl: Instance): boolean {
  const session = sessions.resourceOf(ssl.$_session);
  const socket = Socket.has(ssl.$_socket) ? descriptors.resourceOf(ssl.$_socket.$_descriptor) : undefined;
  if (session?.isEstablished !== true || socket?.isOpen !== true) return false;
  vm.flush();
  guarded(ssl, () => session.finish(socket));
  return true;
}

export function free(ssl: Instance): void {
  sessions.resourceOf(ssl.$_session)?.close();
}

/** A new socket gets a new handshake. */
export function attach(ssl: Instance, socket: Instance): void {
  if (ssl.$_socket === socket) return;
  free(ssl);
  const fields = edit(ssl);
  [fields.$_socket, fields.$_session, fields.$_certificate, fields.$_error] = [socket, null, null, ''];
}
