// The options that all three clients take. Those that libcurl acts on are kept in a Curl, which `get_handle` gives out.

import { bool, dict, either, number, string, type Param } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { LONGEST_TIMEOUT_MS } from '../../vm/limits';
import { edit, type Instance } from '../../vm/values/class';
import type { Dict } from '../../vm/values/dict';
import { typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import '../curl/handle';
import { Curl } from '../curl/module';
import { optionId } from '../curl/options';
import { oneLine } from './line';
import { TLS } from './module';

const MAX_PORT = 65535;
const USUAL_TIMEOUT_MS = 30_000;
const CHECKS_HOST = 2;
const HOST = /^(?:[\p{L}\p{M}\p{N}_.-]+|[\da-f:.]+|\[[\da-f:.]+\])$/iu;

export const optionsParam = dict('options').optional().refusing('dictionary expected as argument to constructor');

function optionIn<T extends Value>(options: Dict | undefined, { name, type, accepts }: Param<T>): T | undefined {
  const value = options?.get(name) ?? undefined;
  if (value === undefined || accepts(value)) return value as T | undefined;
  throw new Fault('TypeError', `the option ${name} must be a ${type}, not ${typeName(value)}`);
}

function numberIn(options: Dict | undefined, name: string, least: number, most: number): number | undefined {
  const given = optionIn(options, either(number, string)(name));
  if (given === undefined) return undefined;
  const value = typeof given === 'number' || /^\d+$/.test(given.trim()) ? Number(given) : NaN;
  if (value >= least && value <= most) return value;
  throw new Fault('ValueError', `the option ${name} must be a number from ${least} to ${most}, not ${given}`);
}

function wholeIn(options: Dict | undefined, name: string, least: number, most: number): number | undefined {
  const value = numberIn(options, name, least, most);
  if (value === undefined || Number.isInteger(value)) return value;
  throw new Fault('ValueError', `the option ${name} must be a whole number, not ${value}`);
}

function tlsIn(options: Dict | undefined): number {
  const given = options?.get('tls');
  if (typeof given === 'boolean') return given ? TLS.CONTROL : TLS.NONE;
  return wholeIn(options, 'tls', TLS.NONE, TLS.ALL) ?? TLS.TRY;
}

export function configure(vm: Vm, client: Instance, options: Dict | undefined, usualPort: number): void {
  const text = (name: string): string | undefined =>
    oneLine(optionIn(options, string(name)) ?? '', `the option ${name}`) || undefined;
  const isOn = (name: string, fallback: boolean): boolean =>
    Boolean(optionIn(options, either(bool, number)(name)) ?? fallback);

  const host = text('host') ?? 'localhost';
  if (!HOST.test(host)) throw new Fault('ValueError', `the option host must be a name or an address, not ${host}`);
  const verifiesPeer = isOn('verify_peer', true);
  const verifiesHost = isOn('verify_host', verifiesPeer);
  const fields = edit(client);
  fields.$_host = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  fields.$_port = wholeIn(options, 'port', 1, MAX_PORT) ?? usualPort;
  fields.$_tls = tlsIn(options);
  fields.$_timeout = Math.ceil(numberIn(options, 'timeout', 0, LONGEST_TIMEOUT_MS) ?? USUAL_TIMEOUT_MS);
  fields.$_username = text('username') ?? null;
  fields.$_debug = isOn('debug', false);

  const settings: [Parameters<typeof optionId>[0], Value][] = [
    ['USE_SSL', fields.$_tls],
    ['TIMEOUT_MS', fields.$_timeout],
    ['VERBOSE', fields.$_debug],
    ['USERNAME', text('username')],
    ['PASSWORD', text('password')],
    ['CAINFO', text('ca_cert')],
    ['SSL_VERIFYPEER', verifiesPeer],
    ['SSL_VERIFYHOST', verifiesHost && CHECKS_HOST],
    ['PROXY', text('proxy')],
    // An HTTP proxy would otherwise be asked for the URL, as if that were a page.
    ['HTTPPROXYTUNNEL', true],
    ['PROXYUSERNAME', text('proxy_username')],
    ['PROXYPASSWORD', text('proxy_password')],
  ];
  // A libcurl that cannot talk TLS to a proxy refuses these.
  if (text('proxy')?.toLowerCase().startsWith('https:')) {
    settings.push(
      ['PROXY_SSL_VERIFYPEER', isOn('verify_proxy_peer', verifiesPeer)],
      ['PROXY_SSL_VERIFYHOST', isOn('verify_proxy_host', verifiesHost) && CHECKS_HOST],
    );
  }
  vm.require('network', 'a mail client');
  const curl = (fields.$_curl = vm.construct(Curl));
  for (const [name, value] of settings) if (value !== undefined) vm.invoke(curl, 'set_option', optionId(name), value);
}
