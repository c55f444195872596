// Paths as text, in this system's way of writing them.

import { isAbsolute, parse, relative, sep } from 'node:path';
import { CONVENTIONS } from '../native/os/conventions';

const isSeparator = (character: string | undefined): boolean =>
  character !== undefined && CONVENTIONS.separators.includes(character);

function withoutEndingSeparators(path: string): string {
  let end = path.length;
  while (isSeparator(path[end - 1])) end--;
  return path.slice(0, end);
}

/** With one separator between them. Unlike Node's `join`, it leaves `.` and `..` alone. */
export function joined(folder: string, rest: string): string {
  let start = 0;
  while (isSeparator(rest[start])) start++;
  return withoutEndingSeparators(folder) + sep + rest.slice(start);
}

/** A root keeps its separator. */
export function tidyFolder(folder: string): string {
  const [trimmed, { root }] = [withoutEndingSeparators(folder), parse(folder)];
  return trimmed.length < root.length ? root : trimmed;
}

/** Up to and with the last separator. */
export function folderPart(path: string): string {
  let end = path.length;
  while (end > 0 && !isSeparator(path[end - 1])) end--;
  return path.slice(0, end);
}

export const startsAtHome = (path: string): boolean => path === '~' || (path.startsWith('~') && isSeparator(path[1]));

/** As far as their text shows: links are not followed. */
export const isSame = (path: string, other: string): boolean => relative(path, other) === '';

/** At any depth. A folder is not inside itself. */
export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return !isAbsolute(rest) && !['', '..'].includes(rest.split(sep)[0]);
}
