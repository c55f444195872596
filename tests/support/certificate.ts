// A self-signed certificate, made afresh so that no key is kept in the repository. Node can sign but not issue one.

import { generateKeyPairSync, sign } from 'node:crypto';

const [INTEGER, BITS, OCTETS, OID, TEXT, TIME, SEQUENCE, SET] = [2, 3, 4, 6, 12, 23, 48, 49];
const [VERSION, EXTENSIONS, DNS_NAME, IP_ADDRESS] = [0xa0, 0xa3, 0x82, 0x87];
const DAY_MS = 86_400_000;

function der(tag: number, ...contents: (Uint8Array | string | number[])[]) {
  const body = Buffer.concat(contents.map((content) => Buffer.from(content as string)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const oid = (hex: string) => der(OID, Buffer.from(hex, 'hex'));
const day = (offset: number) =>
  der(TIME, new Date(Date.now() + offset * DAY_MS).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, ''));

/** Valid for 127.0.0.1 and for `blade.test`. */
export function makeCertificate() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = der(SEQUENCE, oid('2a8648ce3d040302'));
  const commonName = der(SEQUENCE, der(SET, der(SEQUENCE, oid('550403'), der(TEXT, 'blade.test'))));
  const names = der(SEQUENCE, der(DNS_NAME, 'blade.test'), der(IP_ADDRESS, [127, 0, 0, 1]));
  const signed = der(
    SEQUENCE,
    der(VERSION, der(INTEGER, [2])),
    der(INTEGER, [1]),
    ecdsaWithSha256,
    commonName,
    der(SEQUENCE, day(-1), day(1)),
    commonName,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(EXTENSIONS, der(SEQUENCE, der(SEQUENCE, oid('551d11'), der(OCTETS, names)))),
  );
  const certificate = der(SEQUENCE, signed, ecdsaWithSha256, der(BITS, [0], sign('sha256', signed, privateKey)));
  const lines = certificate.toString('base64').replace(/.{1,64}/g, '$&\n');
  return {
    cert: `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`,
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}
