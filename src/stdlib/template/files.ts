// Finding and reading template files. The callers have asked for the permission.

import fs from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../lexer/decode';
import { system, systemPath } from '../../system/errors';
import { isFile, isFolder } from '../../system/stats';
import { Fault } from '../../vm/errors';
import { admit, textOfBytes } from '../../vm/values/text';
import { wideEncodingOf } from '../json/encodings';

export const DEFAULT_EXTENSION = '.html';

/** False if it was there already. */
export function makeFolder(path: string): boolean {
  if (isFolder(path)) return false;
  system(() => fs.mkdirSync(systemPath(path), { recursive: true }));
  return true;
}

export function findInRoot(root: string, name: string, extension: string): string | undefined {
  const path = join(root, name);
  return [path, path + extension].find(isFile);
}

/** In the root, and failing that from the working folder. */
export function findIncluded(root: string, name: string, extension: string): string | undefined {
  const endings = [extension, DEFAULT_EXTENSION];
  const spellings = /\.[a-z]+$/i.test(name) ? ['', ...endings] : [...endings, ''];
  const candidates = [join(root, name), name].flatMap((path) => spellings.map((ending) => path + ending));
  return candidates.find(isFile);
}

/** Bytes that are not UTF-8 are kept, so a page in another encoding comes out in that encoding. */
export function readTemplate(path: string): string {
  const bytes = system(() => fs.readFileSync(systemPath(path)));
  const encoding = wideEncodingOf(bytes);
  if (encoding === 'UTF-32') throw new Fault('ValueError', `the template ${path} is in UTF-32; save it as UTF-8`);
  const text = encoding === undefined ? textOfBytes(bytes) : admit(decodeText(bytes));
  return text.replace(/^\ufeff/, '');
}
