// A hash is a setting, such as `$2a$10$` and 22 characters of salt, and then 31 characters of digest.
//
// C Blade's hashes look the same, but no other bcrypt accepts them: its cipher differs (blowfish.ts), and under `$2a$`
// it does not end the password with a NUL.

import { decodeBase64, encodeBase64, genSaltSync, hashSync } from 'bcryptjs';
import { Fault } from '../../vm/errors';
import { currentOverseer } from '../../vm/limits';
import { display } from '../../vm/values/display';
import { sliceChars } from '../../vm/values/text';
import { encodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import { C_BLADE_MASK, expensiveDigest, STANDARD_MASK } from './blowfish';

export const [SETTING_LENGTH, HASH_LENGTH] = [29, 60];
export const DEFAULT_COST = 10;
const [SALT_START, SALT_SIZE, DIGEST_SIZE] = [7, 16, 23];
const [LEAST_COST, MOST_COST] = [4, 31];
/** bcrypt reads no more of a password. */
const KEY_SIZE = 72;
const C_BLADE_VERSION = '$2a$';

function illegalCost(cost: number): Fault {
  const hint = 'it is a power of two: each step doubles the time, and 10 to 12 is usual';
  return new Fault('ValueError', `illegal number of rounds (${LEAST_COST}-${MOST_COST}): ${display(cost)}`, hint);
}

/** A negative number is false in Blade, and stands for an omitted one. */
export function newSetting(given: number): string {
  const cost = given < 0 ? DEFAULT_COST : given;
  if (!Number.isInteger(cost) || cost > MOST_COST) throw illegalCost(cost);
  return C_BLADE_VERSION + genSaltSync(Math.max(cost, LEAST_COST)).slice(C_BLADE_VERSION.length);
}

export function costOf(hash: string): number {
  const digits = /^[^$]*\$[^$]*\$(\d+)/.exec(hash)?.[1];
  if (digits === undefined) throw new Fault('ValueError', 'missing salt rounds', 'a hash starts like $2a$10$');
  return Number(digits);
}

function settingOf(hash: string): string {
  if (!hash.startsWith('$2')) throw new Fault('ValueError', `invalid salt version: ${sliceChars(hash, 0, 2)}`);
  if (!/^\$2[aby]\$/.test(hash)) throw new Fault('ValueError', `invalid salt revision: ${sliceChars(hash, 2, 4)}`);
  const cost = costOf(hash);
  if (cost < LEAST_COST || cost > MOST_COST) throw illegalCost(cost);
  if (/^.{4}\d\d\$[./A-Za-z\d]{22}/.test(hash)) return hash.slice(0, SETTING_LENGTH);
  throw new Fault('ValueError', 'invalid salt: expected two digits of rounds, $, and 22 of . / A-Z a-z 0-9');
}

export const saltOf = (setting: string): Uint8Array =>
  Uint8Array.from(decodeBase64(setting.slice(SALT_START), SALT_SIZE));

function byOwnCipher(key: string, setting: string, mask: number): string {
  const salt = saltOf(setting);
  const digest = expensiveDigest(encodeUtf8(key), salt, costOf(setting), mask);
  return setting.slice(0, SALT_START) + encodeBase64(salt, SALT_SIZE) + encodeBase64(digest, DIGEST_SIZE);
}

export function standardHash(password: string, setting: string): string {
  const key = sliceChars(password, 0, KEY_SIZE);
  const suitsLibrary = !hasStrayBytes(key) && currentOverseer() === undefined;
  return suitsLibrary ? hashSync(key, setting) : byOwnCipher(`${key}\0`, setting, STANDARD_MASK);
}

/** C Blade cannot hash an empty password, so that gets the standard hash. */
export function cBladeHash(password: string, setting: string): string {
  if (password === '') return standardHash(password, setting);
  return byOwnCipher(sliceChars(password, 0, KEY_SIZE), setting, C_BLADE_MASK);
}

/** Takes as long wherever the first difference is. */
function isSame(made: string, known: string): boolean {
  let difference = 0;
  for (let at = 0; at < HASH_LENGTH; at++) difference |= made.charCodeAt(at) ^ known.charCodeAt(at);
  return difference === 0;
}

export function matches(password: string, hash: string): boolean {
  if (hash.length !== HASH_LENGTH) return false;
  const setting = settingOf(hash);
  if (isSame(standardHash(password, setting), hash)) return true;
  return hash.startsWith(C_BLADE_VERSION) && isSame(cBladeHash(password, setting), hash);
}
