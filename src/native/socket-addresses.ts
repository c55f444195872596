// Socket addresses, as the bytes of a `struct sockaddr`: making them from names, and reading them.

import { readMemory, withTerminator, writeMemory } from './c-data';
import { bind, koffi, lazy, libc, type Pointer } from './koffi';
import { PLATFORM, SOCKET } from './socket-platforms';

export const AI = { PASSIVE: 1, CANONNAME: 2, NUMERICHOST: 4 } as const;

const HEADER_SIZE = 2;
const PORT_OFFSET = 2;
/** Room for an IPv6 address and the name of its interface. */
const HOST_TEXT_SIZE = 128;
const ADDRINFO_SIZE = 48;

/** glibc's `struct gaicb`: pointers to the name, the service, the hints and the result, and then private words. */
const GAICB = { size: 56, result: 24 } as const;
const GAI_NOWAIT = 1;
const EAI_INPROGRESS = -100;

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
    ...Object.fromEntries(PLATFORM.addrinfoPointers.map((field) => [field, field === 'name' ? 'str' : 'void *'])),
    next: 'void *',
  }),
  getaddrinfo: bind<
    (host: string | null, service: string | null, hints: Int32Array, found: [Pointer | null]) => number
  >(libc(), 'int getaddrinfo(str, str, void *, _Out_ void **)'),
  freeaddrinfo: bind<(found: Pointer) => void>(libc(), 'void freeaddrinfo(void *)'),
  getnameinfo: bind<
    (address: Uint8Array, size: number, host: Buffer, room: number, ...rest: [null, 0, number]) => number
  >(libc(), 'int getnameinfo(void *, uint32_t, void *, uint32_t, void *, uint32_t, int)'),
  errorText: bind<(code: number) => string>(libc(), 'str gai_strerror(int)'),
}));

/** Only glibc can look a name up in the background. */
const background = lazy(() => {
  try {
    return {
      start: bind<(mode: number, requests: BigUint64Array, count: number, notice: null) => number>(
        libc(),
        'int getaddrinfo_a(int, void *, int, void *)',
      ),
      status: bind<(request: Pointer) => number>(libc(), 'int gai_error(void *)'),
      allocate: bind<(count: number, size: number) => Pointer>(libc(), 'void *calloc(size_t, size_t)'),
      free: bind<(memory: Pointer) => void>(libc(), 'void free(void *)'),
    };
  } catch {
    return false;
  }
});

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

function hintsFor({ family, flags }: Lookup): Int32Array {
  const hints = new Int32Array(ADDRINFO_SIZE / Int32Array.BYTES_PER_ELEMENT);
  // Without a type, each address would come once for every type.
  hints.set([flags, family, SOCKET.SOCK_STREAM]);
  return hints;
}

function harvest(status: number, first: Pointer | null): Found {
  if (status !== 0 || first === null) return { addresses: [], canonicalName: null, problem: c().errorText(status) };
  const entries: AddrInfo[] = [];
  for (let at: Pointer | null = first; at !== null; at = entries[entries.length - 1].next)
    entries.push(koffi().decode(at, c().addrinfo) as AddrInfo);
  const addresses = entries.map(({ address, size }) => readMemory(address, size));
  c().freeaddrinfo(first);
  return { addresses, canonicalName: entries[0].name };
}

function lookUpAtOnce(lookup: Lookup): Found {
  const found: [Pointer | null] = [null];
  return harvest(c().getaddrinfo(lookup.host, lookup.service, hintsFor(lookup), found), found[0]);
}

/** `wait` is called until the answer has come, and may throw. The request is then left to glibc, with its memory. */
export function lookUp(lookup: Lookup, wait: () => void): Found {
  const literal = lookUpAtOnce({ ...lookup, flags: lookup.flags | AI.NUMERICHOST });
  if (literal.problem === undefined) return literal;
  const glibc = background();
  if (glibc === false) return lookUpAtOnce(lookup);
  const parts = [lookup.host, lookup.service].map((text) => (text === null ? null : withTerminator(Buffer.from(text))));
  const places = [...parts, new Uint8Array(hintsFor(lookup).buffer)].map((part) => {
    if (part === null) return 0n;
    const place = glibc.allocate(1, part.length);
    writeMemory(place, part);
    return place;
  });
  const request = glibc.allocate(1, GAICB.size);
  writeMemory(request, new Uint8Array(BigUint64Array.from(places).buffer));
  let status = glibc.start(GAI_NOWAIT, BigUint64Array.of(request), 1, null);
  if (status === 0) while ((status = glibc.status(request)) === EAI_INPROGRESS) wait();
  const first = koffi().decode(request, GAICB.result, 'void *') as Pointer | null;
  for (const place of [...places, request]) glibc.free(place);
  return harvest(status, first);
}

/** `undefined` if the path is too long. One that starts with a NUL is in Linux's abstract namespace. */
export function unixAddress(path: Uint8Array): Uint8Array | undefined {
  if (path.length >= PLATFORM.unixPathSize) return undefined;
  const address = new Uint8Array(HEADER_SIZE + path.length + (path[0] === 0 ? 0 : 1));
  address.set(PLATFORM.addressHasLength ? [address.length, SOCKET.AF_UNIX] : [SOCKET.AF_UNIX, 0]);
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
  const family = address.length < HEADER_SIZE ? SOCKET.AF_UNSPEC : address[PLATFORM.addressHasLength ? 1 : 0];
  if (family === SOCKET.AF_UNIX) {
    const path = address.subarray(HEADER_SIZE);
    const isAbstract = path[0] === 0 && !PLATFORM.addressHasLength;
    return { family, host: isAbstract || !path.includes(0) ? path : path.subarray(0, path.indexOf(0)), port: 0 };
  }
  if (family !== SOCKET.AF_INET && family !== SOCKET.AF_INET6) return { family, host: new Uint8Array(0), port: 0 };
  const text = Buffer.alloc(HOST_TEXT_SIZE);
  c().getnameinfo(address, address.length, text, text.length, null, 0, PLATFORM.NI_NUMERICHOST);
  return {
    family,
    host: text.subarray(0, text.indexOf(0)),
    port: (address[PORT_OFFSET] << 8) | address[PORT_OFFSET + 1],
  };
}
