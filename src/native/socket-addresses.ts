// Socket addresses, as the bytes of a `struct sockaddr`: making them from names, and reading them.

import { blocking } from './blocking';
import { readMemory } from './c-data';
import { bind, koffi, lazy, type Pointer } from './koffi';
import type { Answer, Question } from './os/interface';
import { SOCKET, sockets } from './sockets';

const { addresses: LAYOUT, resolver } = sockets;

export const AI = { PASSIVE: 1, CANONNAME: 2, NUMERICHOST: 4 } as const;

const HEADER_SIZE = 2;
const PORT_OFFSET = 2;
/** Room for an IPv6 address and the name of its interface. */
const HOST_TEXT_SIZE = 128;
const ADDRINFO_SIZE = 48;

interface AddrInfo {
  readonly size: number;
  readonly address: Pointer;
  readonly name: string | null;
  readonly next: Pointer | null;
}

const c = lazy(() => ({
  addrinfo: koffi().struct({
    flags: 'int',
    family: 'int',
    type: 'int',
    protocol: 'int',
    size: 'uint32_t',
    ...Object.fromEntries(LAYOUT.addrinfoPointers.map((field) => [field, field === 'name' ? 'str' : 'void *'])),
    next: 'void *',
  }),
  getaddrinfo: bind<
    (host: string | null, service: string | null, hints: Int32Array, found: [Pointer | null]) => number
  >(resolver.library(), 'int getaddrinfo(str, str, void *, _Out_ void **)'),
  freeaddrinfo: bind<(found: Pointer) => void>(resolver.library(), 'void freeaddrinfo(void *)'),
  getnameinfo: bind<
    (address: Uint8Array, size: number, host: Buffer, room: number, ...rest: [null, 0, number]) => number
  >(resolver.library(), 'int getnameinfo(void *, uint32_t, void *, uint32_t, void *, uint32_t, int)'),
}));

export interface Lookup {
  /** Null for any address of this machine. */
  readonly host: string | null;
  readonly service: string | null;
  readonly family: number;
  readonly flags: number;
}

export interface Found {
  readonly addresses: Uint8Array[];
  readonly canonicalName: string | null;
  /** Why there are no addresses. */
  readonly problem?: string;
}

function questionFor({ host, service, family, flags }: Lookup): Question {
  const hints = new Int32Array(ADDRINFO_SIZE / Int32Array.BYTES_PER_ELEMENT);
  // Without a type, each address would come once for every type.
  hints.set([flags, family, SOCKET.SOCK_STREAM]);
  return [host, service, hints];
}

function harvest([status, first]: Answer): Found {
  if (status !== 0 || first === null)
    return { addresses: [], canonicalName: null, problem: resolver.errorText(status) };
  const entries: AddrInfo[] = [];
  for (let at: Pointer | null = first; at !== null; at = entries[entries.length - 1].next)
    entries.push(koffi().decode(at, c().addrinfo) as AddrInfo);
  const addresses = entries.map(({ address, size }) => readMemory(address, size));
  c().freeaddrinfo(first);
  return { addresses, canonicalName: entries[0].name };
}

function askAtOnce(question: Question): Answer {
  const found: [Pointer | null] = [null];
  return [blocking(() => c().getaddrinfo(...question, found)), found[0]];
}

/** Where the system allows it, `wait` is called until the answer has come, and may throw. */
export function lookUp(lookup: Lookup, wait: () => void): Found {
  const literal = harvest(askAtOnce(questionFor({ ...lookup, flags: lookup.flags | AI.NUMERICHOST })));
  if (literal.problem === undefined) return literal;
  const question = questionFor(lookup);
  return harvest(resolver.askInBackground?.(question, wait) ?? askAtOnce(question));
}

/** `undefined` if the path is too long. One that starts with a NUL is in Linux's abstract namespace. */
export function unixAddress(path: Uint8Array): Uint8Array | undefined {
  if (path.length >= LAYOUT.unixPathSize) return undefined;
  const address = new Uint8Array(HEADER_SIZE + path.length + (path[0] === 0 ? 0 : 1));
  address.set(LAYOUT.hasLength ? [address.length, SOCKET.AF_UNIX] : [SOCKET.AF_UNIX, 0]);
  address.set(path, HEADER_SIZE);
  return address;
}

export interface Endpoint {
  readonly family: number;
  /** An IP address or a path. */
  readonly host: Uint8Array;
  readonly port: number;
}

export function endpointOf(address: Uint8Array): Endpoint {
  const family = address.length < HEADER_SIZE ? SOCKET.AF_UNSPEC : address[LAYOUT.hasLength ? 1 : 0];
  if (family === SOCKET.AF_UNIX) {
    const path = address.subarray(HEADER_SIZE);
    const isAbstract = path[0] === 0 && !LAYOUT.hasLength;
    return { family, host: isAbstract || !path.includes(0) ? path : path.subarray(0, path.indexOf(0)), port: 0 };
  }
  if (family !== SOCKET.AF_INET && family !== SOCKET.AF_INET6) return { family, host: new Uint8Array(0), port: 0 };
  const text = Buffer.alloc(HOST_TEXT_SIZE);
  c().getnameinfo(address, address.length, text, text.length, null, 0, LAYOUT.NI_NUMERICHOST);
  return {
    family,
    host: text.subarray(0, text.indexOf(0)),
    port: (address[PORT_OFFSET] << 8) | address[PORT_OFFSET + 1],
  };
}
