// The connection of a client. Each thread has its own, which is made again whenever it has been lost.

import { CODE, CurlFailure } from '../../native/curl/library';
import type { ClassSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { withCurl } from '../curl/failures';
import { settingsOf } from '../curl/history';
import { Curl } from '../curl/module';
import { optionId } from '../curl/options';
import { Sessions, type Session } from '../curl/session';
import { applySetting, optionWith } from '../curl/settings';
import { Line } from './line';
import { PARTS, TLS } from './module';
import { configure, optionsParam } from './options';

const HANDSHAKE_FAILED = 35;

export interface Protocol {
  readonly scheme: 'smtp' | 'imap' | 'pop3';
  readonly usualPort: number;
  /** Where servers speak TLS from the first byte. */
  readonly tlsPort: number;
  /** Where they greet in plain text, and may then offer to start TLS. */
  readonly plainPorts: readonly number[];
  /** On any other port, TLS from the first byte is tried first from this mode up. */
  readonly tlsFirstFrom: number;
}

const lines = new WeakMap<Session, Line>();

/** In the order in which to try them. */
function originsOf(client: Instance, { scheme, tlsPort, plainPorts, tlsFirstFrom }: Protocol): string[] {
  const [port, mode] = [client.$_port, client.$_tls].map((value) => (typeof value === 'number' ? value : 0));
  const [encrypted, plain] = [`${scheme}s`, scheme].map((name) => `${name}://${display(client.$_host)}:${port}`);
  if (mode === TLS.NONE || plainPorts.includes(port)) return [plain];
  if (port === tlsPort) return [encrypted];
  return mode >= tlsFirstFrom ? [encrypted, plain] : [plain];
}

export function handleOf({ $_curl: curl }: Instance): Instance {
  if (Curl.has(curl)) return curl;
  throw new Fault('Exception', 'the constructor of this mail client has not run');
}

export function hangUp(vm: Vm, client: Instance): void {
  for (const owner of [client, client.$_curl]) if (owner instanceof Instance) vm.service(Sessions).take(owner)?.drop();
}

function connectTo(vm: Vm, client: Instance, origin: string, logsIn: boolean): Line {
  const settings = settingsOf(handleOf(client));
  hangUp(vm, client);
  const session = vm.service(Sessions).of(client);
  for (const [id, value] of settings) applySetting(session, optionWith(id), value);
  session.easy.setText(optionId('URL'), origin);
  session.easy.setNumber(optionId('CONNECT_ONLY'), 1);
  if (!logsIn) for (const name of ['USERNAME', 'PASSWORD'] as const) session.easy.setText(optionId(name), null);
  const { headers: opening } = session.transfer({ keepsConnection: true });
  const { $_timeout: timeout, $_debug: debug } = client;
  const line = new Line(session, origin, opening, typeof timeout === 'number' ? timeout : 0, debug === true);
  lines.set(session, line);
  return line;
}

export function connect(vm: Vm, client: Instance, protocol: Protocol, logsIn = true): Line {
  const [first, ...others] = originsOf(client, protocol);
  try {
    return connectTo(vm, client, first, logsIn);
  } catch (failure) {
    if (!(failure instanceof CurlFailure) || failure.code !== HANDSHAKE_FAILED || others.length === 0) throw failure;
    try {
      return connectTo(vm, client, others[0], logsIn);
    } catch (next) {
      // A server that never greets was waiting for TLS after all.
      throw next instanceof CurlFailure && next.code === CODE.timedOut ? failure : next;
    }
  }
}

/** Which may no longer be usable. */
export function lastLineOf(vm: Vm, client: Instance): Line | undefined {
  handleOf(client);
  return lines.get(vm.service(Sessions).of(client));
}

export function withLine<T>(vm: Vm, client: Instance, protocol: Protocol, use: (line: Line) => T): T {
  return withCurl(() => {
    const last = lastLineOf(vm, client);
    return use(last?.isUsable === true ? last : connect(vm, client, protocol));
  });
}

/** Says goodbye if the server still listens. */
export function tryToPart(vm: Vm, client: Instance, sayGoodbye: (line: Line) => void): void {
  try {
    const line = lastLineOf(vm, client);
    if (line?.isUsable === true) sayGoodbye(line);
  } catch (error) {
    if (!(error instanceof CurlFailure)) throw error;
  } finally {
    hangUp(vm, client);
  }
}

/** Declares the class's constructor, and the function of the same name as the protocol. */
export function defineClient(type: ClassSpec, { scheme, usualPort }: Protocol): void {
  type.defineConstructor({
    doc: `The port is ${usualPort} unless the options give another.`,
    params: [optionsParam],
    needs: 'network',
    run: (self, options, vm) => configure(vm, self, options, usualPort),
  });
  PARTS[scheme].define(scheme, {
    doc: `Makes a \`${type.name}\`. Calling \`mail.${scheme}\` calls this.`,
    params: [optionsParam],
    needs: 'network',
    example: [`typeof(mail.${scheme}({host: '127.0.0.1', username: 'ann', password: 'secret'}))`, type.name],
    run: (options, vm) => vm.construct(type, options ?? null),
  });
}

export function defineGetHandle(type: ClassSpec): void {
  type.define('get_handle', {
    doc: 'The `curl.Curl` that holds its options. Any that is set on it applies from the next connection.',
    run: handleOf,
  });
}
