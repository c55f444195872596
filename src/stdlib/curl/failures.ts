// libcurl's failures as Blade errors. Programs compare these messages, so they are C Blade's; the detail is the hint.

import { CODE, CurlFailure } from '../../native/curl/library';
import { Fault } from '../../vm/errors';

/** By CURLcode. */
const MESSAGES: Readonly<Record<number, string | undefined>> = {
  1: 'unsupported protocol',
  2: 'library init failed',
  3: 'url malformed',
  4: 'not built into this libcurl',
  5: 'proxy resolution failed',
  6: 'host resolution failed',
  7: 'connection failed',
  8: 'server response not understood',
  9: 'remote access denied',
  10: 'ftp accept failed',
  11: 'ftp weird pass reply',
  12: 'ftp accept timeout',
  13: 'ftp weird pasv reply',
  14: 'ftp weird 227_format',
  15: 'ftp cant get host',
  16: 'http2 layer error',
  17: "ftp couldn't set type",
  18: 'partial file',
  19: "ftp couldn't retr file",
  21: 'quote error',
  22: 'http returned error',
  23: 'write error',
  25: 'upload failed',
  26: 'read error',
  27: 'out of memory',
  28: 'operation timed out',
  30: 'ftp port failed',
  31: "ftp couldn't use rest",
  33: 'range error',
  34: 'http post error',
  35: 'ssl connect error',
  36: 'bad download resume',
  37: "file couldn't read file",
  38: 'ldap cannot bind',
  39: 'ldap search failed',
  41: 'function not found',
  42: 'aborted by callback',
  43: 'invalid argument',
  45: 'interface failed',
  47: 'too many redirects',
  48: 'unknown option',
  49: 'option syntax error',
  52: 'got nothing',
  53: 'ssl engine notfound',
  54: 'ssl engine set failed',
  55: 'send error',
  56: 'receive error',
  58: 'ssl certificate problem',
  59: 'ssl cipher',
  60: 'peer failed verification',
  61: 'bad content encoding',
  63: 'filesize exceeded',
  64: 'use ssl failed',
  65: 'send fail rewind',
  66: 'ssl engine init failed',
  67: 'login denied',
  68: 'tftp not found',
  69: 'tftp perm',
  70: 'remote disk full',
  71: 'tftp illegal',
  72: 'tftp unknown id',
  73: 'remote file exists',
  74: 'tftp no such user',
  77: 'ssl CA cert bad file',
  78: 'remote file not found',
  79: 'ssh error',
  80: 'ssl shutdown failed',
  82: 'ssl crl bad file',
  83: 'ssl issuer error',
  84: 'ftp PRET failed',
  85: 'rtsp CSEQ error',
  86: 'rtsp session error',
  87: 'ftp bad file list',
  88: 'chunk failed',
  89: 'no connection available',
  90: 'ssl pinned public key does not match',
  91: 'ssl invalid cert status',
  92: 'stream error in HTTP/2 framing layer',
  94: 'auth error',
  95: 'http3 layer error',
  97: 'proxy handshake error',
  98: 'client-side certificate required',
};

export function faultOf({ code, detail }: CurlFailure): Fault {
  return new Fault('Exception', MESSAGES[code] ?? 'error occurred', detail);
}

export function invalidArgument(detail: string): CurlFailure {
  return new CurlFailure(CODE.badArgument, detail);
}

export function withCurl<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof CurlFailure ? faultOf(error) : error;
  }
}
