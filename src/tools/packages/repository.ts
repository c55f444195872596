// The client of a nyssa repository.

import fs from 'node:fs';
import { Fault } from '../../vm/errors';
import { isObject, textAt, type Fields } from './json-text';
import { MANIFEST } from './manifest';
import { checkedVersion } from './origin';
import { concerning, problem } from './problems';
import type { Errand } from './project';

export interface Release {
  readonly repository: string;
  readonly version: string;
  /** The name of its archive. */
  readonly file: string;
}

const SILENCE_SECONDS = 30;
const MEGABYTE = 2 ** 20;
const [MAX_ANSWER_SIZE, MAX_ARCHIVE_SIZE] = [32 * MEGABYTE, 1024 * MEGABYTE];
const NOT_FOUND = 404;
const RANGE = /^[~^<>=]|[*]|\.x$/;
const NO_SUCH_PACKAGE = problem('it has no such package');

const megabytes = (size: number): string => (size / MEGABYTE).toFixed(1);

/** nyssa's server does not decode a path, so only what must be is encoded: not the `+` of `1.0.0+2`. */
const segment = (text: string): string => encodeURI(text.toWellFormed()).replace(/[/?#]/g, encodeURIComponent);

/** `fetch` hides the reason in its error's cause. */
function reasonOf(error: Error): string {
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  return cause instanceof Error ? reasonOf(cause) : error.message.trim();
}

/** False if there is no such thing. */
async function get(url: string, limit: number, take: (piece: Uint8Array) => void, errand: Errand): Promise<boolean> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(problem(`no answer for ${SILENCE_SECONDS} s`)), SILENCE_SECONDS * 1000);
  const interrupt = (): void => stop.abort(problem('interrupted'));
  errand.interruption.throwIfAborted();
  errand.interruption.addEventListener('abort', interrupt);
  try {
    const { status, ok, headers, body } = await fetch(url, { signal: stop.signal });
    if (status === NOT_FOUND) return false;
    if (!ok || body === null) throw problem(`it answered with status ${status}`);
    const total = Number(headers.get('content-length'));
    let size = 0;
    for await (const piece of body as AsyncIterable<Uint8Array>) {
      if ((size += piece.length) > limit) throw problem(`it sent more than ${limit / MEGABYTE} MB`);
      take(piece);
      timer.refresh();
      errand.progress.advance(`${megabytes(size)}${total >= size ? ` of ${megabytes(total)}` : ''} MB`);
    }
    return true;
  } catch (error) {
    throw error instanceof TypeError ? problem(reasonOf(error)) : error;
  } finally {
    clearTimeout(timer);
    errand.interruption.removeEventListener('abort', interrupt);
    stop.abort();
  }
}

function answerIn(pieces: readonly Uint8Array[]): Fields {
  try {
    const answer: unknown = JSON.parse(Buffer.concat(pieces).toString());
    return isObject(answer) ? answer : {};
  } catch {
    return {};
  }
}

async function ask(repository: string, name: string, wanted: string | undefined, errand: Errand): Promise<Release> {
  const url = `${repository}/api/get-package/${segment(name)}${wanted === undefined ? '' : `@${segment(wanted)}`}`;
  const pieces: Uint8Array[] = [];
  if (!(await get(url, MAX_ANSWER_SIZE, (piece) => pieces.push(piece), errand))) throw NO_SUCH_PACKAGE;
  const answer = answerIn(pieces);
  const [found, version, file] = ['name', 'version', 'source'].map((key) => textAt(answer, key));
  if (!found || !version || !file) throw problem('its answer is not that of a nyssa repository');
  if (found !== name || version !== (wanted ?? version)) throw problem(`it offered ${found}@${version} instead`);
  return { repository, version: checkedVersion(version), file };
}

/** From the first repository that has it. Without a version, the one published last. */
export async function findRelease(
  repositories: readonly string[],
  name: string,
  version: string | undefined,
  errand: Errand,
): Promise<Release> {
  const refusals = new Map<string, Fault>();
  for (const repository of repositories) {
    try {
      const release = await ask(repository, name, version, errand);
      for (const [other, fault] of refusals)
        if (fault !== NO_SUCH_PACKAGE) errand.progress.warn(`${other} was passed over for ${name}: ${fault.message}`);
      return release;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      refusals.set(repository, error);
    }
  }
  if (refusals.size === 0) throw problem(`${MANIFEST} lists no "sources"; name a repository with --repo`);
  const lines = [...refusals].map(([repository, { message }]) => `\n  ${repository}: ${message}`);
  const hint = RANGE.test(version ?? '') ? '; a version must be exact, not a range' : '';
  throw problem(`no repository gave it${hint}${lines.join('')}`);
}

export async function download({ repository, file }: Release, path: string, errand: Errand): Promise<void> {
  const url = `${repository}/source/${segment(file)}`;
  const fd = fs.openSync(path, 'wx');
  try {
    const isThere = await get(url, MAX_ARCHIVE_SIZE, (piece) => fs.writeFileSync(fd, piece), errand);
    if (!isThere) throw problem('there is no such file');
  } catch (error) {
    throw concerning(url, error);
  } finally {
    fs.closeSync(fd);
  }
}
