// What is at a path, for callers to whom it is no error if nothing is.

import fs from 'node:fs';
import { succeeds, systemPath } from './errors';

function orNothing(look: fs.StatSyncFn, path: string): fs.Stats | undefined {
  let stats: fs.Stats | undefined;
  succeeds(() => (stats = look(systemPath(path), { throwIfNoEntry: false })));
  return stats;
}

/** `undefined` if it is missing or cannot be reached. */
export const statsAt = (path: string): fs.Stats | undefined => orNothing(fs.statSync, path);

/** Those of a link are its own. */
export const ownStatsAt = (path: string): fs.Stats | undefined => orNothing(fs.lstatSync, path);

export const isFolder = (path: string): boolean => statsAt(path)?.isDirectory() === true;

export const isFile = (path: string): boolean => statsAt(path)?.isFile() === true;
