// The small families of constants, with libcurl's values.

export type Constants = Readonly<Record<string, readonly [value: number, doc: string]>>;

export const AUTH = {
  NONE: [0, 'No login.'],
  BASIC: [1, 'HTTP Basic, the default.'],
  DIGEST: [2, 'HTTP Digest.'],
  NEGOTIATE: [4, 'SPNEGO.'],
  GSSNEGOTIATE: [4, 'The same as `NEGOTIATE`.'],
  NTLM: [8, 'NTLM.'],
  DIGEST_IE: [16, 'HTTP Digest as old versions of Internet Explorer did it.'],
  NTLM_WB: [32, 'NTLM through the winbind helper program.'],
  BEARER: [64, 'The token of `Option.XOAUTH2_BEARER`.'],
  ONLY: [2 ** 31, 'Added to one method: try without a login first, then with that method alone.'],
  ANY: [0xffffffef, 'Whichever method the server offers.'],
  ANYSAFE: [0xffffffee, 'Any method but `BASIC`.'],
  SSH_ANY: [-1, 'Whichever method the SSH server offers.'],
  SSH_NONE: [0, 'No SSH method.'],
  SSH_PUBLICKEY: [1, 'A pair of key files.'],
  SSH_PASSWORD: [2, 'A password.'],
  SSH_HOST: [4, "The host's key."],
  SSH_KEYBOARD: [8, 'Keyboard-interactive.'],
  SSH_AGENT: [16, 'An SSH agent.'],
  SSH_GSSAPI: [32, 'GSS-API.'],
  SSH_DEFAULT: [-1, 'The same as `SSH_ANY`.'],
} as const satisfies Constants;

export const USE_SSL: Constants = {
  NONE: [0, 'Stay in plain text.'],
  TRY: [1, 'Switch to TLS if the server can.'],
  CONTROL: [2, 'Demand TLS for commands.'],
  ALL: [3, 'Demand TLS for commands and data.'],
};

export const FILE_TYPES: Constants = {
  FILE: [0, 'An ordinary file.'],
  DIRECTORY: [1, 'A folder.'],
  SYMLINK: [2, 'A symbolic link.'],
  DEVICE_BLOCK: [3, 'A block device.'],
  DEVICE_CHAR: [4, 'A character device.'],
  NAMEDPIPE: [5, 'A named pipe.'],
  SOCKET: [6, 'A socket.'],
  DOOR: [7, 'A Solaris door.'],
};

export const PROTOCOL = { http: 1, https: 2, scp: 1 << 4, sftp: 1 << 5, file: 1 << 10, all: -1 } as const;
