// What differs between systems in the socket interface. Linux has the same values on x64 and arm64.

/** In place of a constant that a system does not have. */
const ABSENT = -1;

/** Each constant on Linux, and on macOS if it differs there. */
const CONSTANTS = {
  SOCK_STREAM: [1],
  SOCK_DGRAM: [2],
  SOCK_RAW: [3],
  SOCK_RDM: [4],
  SOCK_SEQPACKET: [5],

  SOL_SOCKET: [1, 0xffff],
  SO_DEBUG: [1],
  SO_ACCEPTCONN: [30, 0x2],
  SO_REUSEADDR: [2, 0x4],
  SO_KEEPALIVE: [9, 0x8],
  SO_DONTROUTE: [5, 0x10],
  SO_BROADCAST: [6, 0x20],
  SO_USELOOPBACK: [ABSENT, 0x40],
  SO_LINGER: [13, 0x80],
  SO_OOBINLINE: [10, 0x100],
  SO_REUSEPORT: [15, 0x200],
  SO_TIMESTAMP: [29, 0x400],
  SO_SNDBUF: [7, 0x1001],
  SO_RCVBUF: [8, 0x1002],
  SO_SNDLOWAT: [19, 0x1003],
  SO_RCVLOWAT: [18, 0x1004],
  SO_SNDTIMEO: [21, 0x1005],
  SO_RCVTIMEO: [20, 0x1006],
  SO_ERROR: [4, 0x1007],
  SO_TYPE: [3, 0x1008],

  AF_UNSPEC: [0],
  AF_UNIX: [1],
  AF_LOCAL: [1],
  AF_INET: [2],
  AF_INET6: [10, 30],
  AF_IMPLINK: [ABSENT, 3],
  AF_PUP: [ABSENT, 4],
  AF_CHAOS: [ABSENT, 5],
  AF_NS: [ABSENT, 6],
  AF_ISO: [ABSENT, 7],
  AF_OSI: [ABSENT, 7],
  AF_ECMA: [ABSENT, 8],
  AF_DATAKIT: [ABSENT, 9],
  AF_CCITT: [ABSENT, 10],
  AF_SNA: [22, 11],
  AF_DECnet: [12],
  AF_DLI: [ABSENT, 13],
  AF_LAT: [ABSENT, 14],
  AF_HYLINK: [ABSENT, 15],
  AF_APPLETALK: [5, 16],

  IPPROTO_IP: [0],
  IPPROTO_ICMP: [1],
  IPPROTO_IGMP: [2],
  IPPROTO_IPIP: [4],
  IPPROTO_TCP: [6],
  IPPROTO_EGP: [8],
  IPPROTO_PUP: [12],
  IPPROTO_UDP: [17],
  IPPROTO_IDP: [22],
  IPPROTO_TP: [29],
  IPPROTO_DCCP: [33, ABSENT],
  IPPROTO_IPV6: [41],
  IPPROTO_RSVP: [46],
  IPPROTO_GRE: [47],
  IPPROTO_ESP: [50],
  IPPROTO_AH: [51],
  IPPROTO_MTP: [92],
  IPPROTO_BEETPH: [94, ABSENT],
  IPPROTO_ENCAP: [98],
  IPPROTO_PIM: [103],
  IPPROTO_COMP: [108, ABSENT],
  IPPROTO_SCTP: [132],
  IPPROTO_UDPLITE: [136, ABSENT],
  IPPROTO_MPLS: [137, ABSENT],
  IPPROTO_RAW: [255],
  IPPROTO_MAX: [263, 256],

  SHUT_RD: [0],
  SHUT_WR: [1],
  SHUT_RDWR: [2],
  SOMAXCONN: [4096, 128],
} satisfies Record<string, [linux: number, darwin?: number]>;

export type SocketConstant = keyof typeof CONSTANTS;

const isDarwin = process.platform === 'darwin';

export const SOCKET = Object.fromEntries(
  Object.entries<[number, number?]>(CONSTANTS).map(([name, [linux, darwin = linux]]) => [
    name,
    isDarwin ? darwin : linux,
  ]),
) as Readonly<Record<SocketConstant, number>>;

interface SocketPlatform {
  readonly O_NONBLOCK: number;
  readonly F_DUPFD_CLOEXEC: number;
  /** SOCK_NONBLOCK and SOCK_CLOEXEC, where `socket` and `accept4` take them. */
  readonly creationFlags?: number;
  readonly NI_NUMERICHOST: number;
  /** The form of SO_LINGER that counts seconds. */
  readonly lingerOption: number;
  /** An address starts with a byte of length and a byte of family, or else with two bytes of family. */
  readonly addressHasLength: boolean;
  readonly unixPathSize: number;
  /** The order of these two in `struct addrinfo`. */
  readonly addrinfoPointers: readonly ('address' | 'name')[];
}

const LINUX: SocketPlatform = {
  O_NONBLOCK: 0x800,
  F_DUPFD_CLOEXEC: 1030,
  creationFlags: 0x800 | 0x80000,
  NI_NUMERICHOST: 1,
  lingerOption: 13,
  addressHasLength: false,
  unixPathSize: 108,
  addrinfoPointers: ['address', 'name'],
};

const DARWIN: SocketPlatform = {
  O_NONBLOCK: 0x4,
  F_DUPFD_CLOEXEC: 67,
  NI_NUMERICHOST: 2,
  lingerOption: 0x1080,
  addressHasLength: true,
  unixPathSize: 104,
  addrinfoPointers: ['name', 'address'],
};

export const PLATFORM = isDarwin ? DARWIN : LINUX;
