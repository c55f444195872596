// The name that the system shows for this worker's thread.

import { whereAble } from '../native/failures';
import { thisOs } from '../native/os';
import { encodeUtf8 } from '../vm/values/utf8';

export const DEFAULT_NAME = 'blade';
/** Linux's limit, kept everywhere so that a program behaves alike. */
const MAX_NAME_BYTES = 15;

let isDefault = false;

/** Each Blade thread starts with the default name. A thread runs without it where the system cannot be told. */
export function resetName(): void {
  if (!isDefault) whereAble(() => thisOs().threads.setName(DEFAULT_NAME));
  isDefault = true;
}

/** False for a name whose characters take too many bytes. */
export function setName(name: string): boolean {
  isDefault = false;
  return encodeUtf8(name).length <= MAX_NAME_BYTES && thisOs().threads.setName(name);
}

export const getName = (): string => thisOs().threads.name();
