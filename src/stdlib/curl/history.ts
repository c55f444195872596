// The options of a Curl, as the shortest list that leaves a new libcurl handle as all the calls so far would.
// It is in the order of the calls, since a later option may undo an earlier one.

import { edit, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import { optionId } from './options';
import { optionWith, type Option } from './settings';

export type Setting = [id: number, value: Value];

const COOKIEFILE = optionId('COOKIEFILE');
const [UPLOAD, POST, HTTPGET, NOBODY] = (['UPLOAD', 'POST', 'HTTPGET', 'NOBODY'] as const).map(optionId);
const METHOD_SWITCHES = [UPLOAD, POST, HTTPGET, NOBODY];

const isOn = (value: Value): boolean => Math.trunc(Number(value)) !== 0;

export function isBody({ kind }: Option): boolean {
  return kind === 'body' || kind === 'mime';
}

export function settingsOf({ $_options: options }: Instance): Setting[] {
  return isList(options) ? options.filter((item): item is Setting => isList(item) && typeof item[0] === 'number') : [];
}

/** Without nil, which clears an option. */
export function valuesOf(handle: Instance, wanted: number): Value[] {
  return settingsOf(handle).flatMap(([id, value]) => (id === wanted && value !== null ? [value] : []));
}

function replaces(option: Option, value: Value, [id, old]: Setting): boolean {
  if (isBody(option)) return optionWith(id).kind === option.kind;
  if (id !== option.id) return false;
  // libcurl loads every cookie file that it has been given.
  if (id === COOKIEFILE) return value === null || old === value;
  // Turning one of these off does not bring back the method that turning it on replaced.
  return !METHOD_SWITCHES.includes(id) || isOn(old) === isOn(value);
}

export function remember(handle: Instance, option: Option, value: Value): void {
  const kept = settingsOf(handle).filter((setting) => !replaces(option, value, setting));
  edit(handle).$_options = [...kept, [option.id, value]];
}

/** Those that have a say in the method of a request. */
export function methodSettingsOf(handle: Instance): Setting[] {
  return settingsOf(handle).filter(([id]) => METHOD_SWITCHES.includes(id) || isBody(optionWith(id)));
}

/** The option that has the last word on the method, unless that word is a GET by default. */
export function chosenMethod(handle: Instance): number | undefined {
  let chosen: number | undefined;
  for (const [id, value] of methodSettingsOf(handle)) {
    if (METHOD_SWITCHES.includes(id) ? isOn(value) : value !== null) chosen = id;
    else if (id === UPLOAD || id === POST) chosen = undefined;
  }
  return chosen;
}

/** The lines or entries that a field or an option holds. */
export const textsIn = (list: Value): string[] => (isList(list) ? list.map(display) : []);
