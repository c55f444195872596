// The environment and the command line, with the bytes that are not UTF-8 intact.
//
// Node's `process.env` stays in charge: it has the lock that threads need, tells V8 of a new time zone, and in a host's
// worker is a copy of its own. But it turns a stray byte into U+FFFD, so where one shows, the system is asked as well.

import { hasKoffi } from '../../native/koffi';
import { settleOriginalEnvironment } from '../../native/original-environment';
import { thisOs } from '../../native/os';
import { CONVENTIONS } from '../../native/os/conventions';
import type { RawVariables } from '../../native/os/interface';
import { admit } from '../../vm/values/text';
import { decodeUtf8, encodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import type { Value } from '../../vm/values/value';
import { refuseNul, succeeds } from '../errors';

function isSpoilt(text: string): boolean {
  return text.includes('\ufffd');
}

function asNodeReads(text: string): string {
  return Buffer.from(encodeUtf8(text)).toString();
}

/** `undefined` unless it is needed and to be had. */
function rawIf(isNeeded: boolean): RawVariables | undefined {
  const raw = isNeeded ? thisOs().process.rawVariables : undefined;
  return raw && hasKoffi() ? raw : undefined;
}

export function getVariable(name: string): string | undefined {
  const byRawName = rawIf(hasStrayBytes(name));
  if (byRawName) return byRawName.get(name);
  const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  const exact = rawIf(value !== undefined && isSpoilt(value))?.get(name);
  return exact !== undefined && asNodeReads(exact) === value ? exact : value;
}

export function setVariable(name: string, value: string): void {
  settleOriginalEnvironment();
  const byRawName = rawIf(hasStrayBytes(name));
  if (byRawName) return byRawName.set(name, value);
  if (!hasStrayBytes(value)) return void (process.env[name] = value);
  const [spoilt, raw] = [(process.env[name] = asNodeReads(value)), rawIf(true)];
  if (raw?.get(name) === spoilt) raw.set(name, value);
}

/** As a program asks for one. */
export function variableOr(name: string, fallback: Value): Value {
  refuseNul(name, 'the name of the variable');
  const value = getVariable(name);
  return value === undefined ? fallback : admit(value);
}

/** Each as `name=value`. */
export function allVariables(): string[] {
  const entries: string[] = [];
  const names = Object.getOwnPropertyNames(process.env);
  const raw = rawIf(names.some(isSpoilt));
  for (const name of names) {
    const value = raw && isSpoilt(name) ? undefined : getVariable(name);
    if (value !== undefined) entries.push(`${name}=${value}`);
  }
  return [...entries, ...(raw?.all() ?? []).filter((entry) => isSpoilt(asNodeReads(entry.split('=', 1)[0])))];
}

/** Among entries such as `allVariables` gives. */
export function valueIn(variables: readonly string[], name: string): string | undefined {
  const folded = (text: string): string => (CONVENTIONS.variablesIgnoreCase ? text.toUpperCase() : text);
  return variables
    .find((entry) => folded(entry.slice(0, name.length + 1)) === folded(`${name}=`))
    ?.slice(name.length + 1);
}

/** Node's `spawn` spoils stray bytes too, so it carries them in this variable, as JSON. */
const CARRIER = 'BLADE_EXACT_VARIABLES';

/** The `env` for a child that Node starts, and that calls `restoreVariables`. */
export function packedVariables(): NodeJS.ProcessEnv {
  const spoilable = allVariables().filter(hasStrayBytes);
  return { ...process.env, [CARRIER]: spoilable.length > 0 ? JSON.stringify(spoilable) : undefined };
}

export function restoreVariables(): void {
  for (const entry of JSON.parse(process.env[CARRIER] ?? '[]') as string[]) {
    const equals = entry.indexOf('=');
    setVariable(entry.slice(0, equals), entry.slice(equals + 1));
  }
  Reflect.deleteProperty(process.env, CARRIER);
}

/** The last words of the command line, given as Node has them. Not every system keeps their bytes. */
export function exactArguments(words: readonly string[]): readonly string[] {
  if (!words.some(isSpoilt)) return words;
  let line = '';
  succeeds(() => (line = decodeUtf8(thisOs().process.rawCommandLine?.() ?? new Uint8Array(0))));
  const exact = line.split('\0').slice(-words.length - 1, -1);
  return exact.map(asNodeReads).join('\0') === words.join('\0') ? exact : words;
}
