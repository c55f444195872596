// The paths that match a pattern. As in a shell, it is followed a name at a time, so only folders on its way are read.

import fs from 'node:fs';
import { sep } from 'node:path';
import type Picomatch from 'picomatch';
import { CONVENTIONS } from '../../native/os/conventions';
import { refuseNul, succeeds, systemPath } from '../../system/errors';
import { joined } from '../../system/paths';
import { isFolder, ownStatsAt } from '../../system/stats';
import { string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import type { Vm } from '../../vm/vm';
import { entriesOf } from './folders';
import { os } from './module';
import { below, isRealFolder } from './trees';

const LONGEST_PATTERN = 4096;
const MOST_ALTERNATIVES = 1000;
const ANY_FOLDERS = '**';
const ESCAPE = /\\(.)/gs;
const INNERMOST_CHOICE = /(?<!\\)\{([^{},]*,[^{}]*)\}/;

const hasWildcard = (segment: string): boolean => /[*?[{]/.test(segment.replace(ESCAPE, ''));
const isHidden = (name: string): boolean => name.startsWith('.');

/** The empty path is the working folder. */
const inside = (folder: string, name: string): string => (folder === '' ? name : joined(folder, name));

/** There are none in what is no folder, or may not be read. */
function namesIn(given: string): string[] {
  const [folder, { R_OK, X_OK }] = [given || '.', fs.constants];
  return isFolder(folder) && succeeds(() => fs.accessSync(systemPath(folder), R_OK | X_OK)) ? entriesOf(folder) : [];
}

/** Patterns in which no choice, such as `{a,b/c}`, spans names. */
function alternativesOf(whole: string): string[] {
  const patterns = [whole];
  for (let index = 0; index < patterns.length;) {
    const pattern = patterns[index];
    const spansNames = pattern.split('/').some((segment) => segment.split('{').length > segment.split('}').length);
    const choice = spansNames ? INNERMOST_CHOICE.exec(pattern) : null;
    if (choice === null) index++;
    else
      patterns.splice(index, 1, ...choice[1].split(',').map((word) => pattern.replace(INNERMOST_CHOICE, () => word)));
    if (patterns.length > MOST_ALTERNATIVES)
      throw new Fault('ValueError', `the braces of a pattern may make at most ${MOST_ALTERNATIVES} patterns of it`);
  }
  return patterns;
}

function matcherOf(segment: string): (name: string) => boolean {
  const picomatch = require('picomatch/posix') as typeof Picomatch;
  const options = { nonegate: true, noextglob: true, posix: true, regex: false };
  const matches = picomatch(
    segment.replace(/\\.|[()|"]/gs, (sign) => sign.padStart(2, '\\')),
    options,
  );
  const namesHidden = /(^|[{,[])\./.test(segment);
  return (name) => (namesHidden || !isHidden(name)) && matches(name);
}

/** Gives the function from a path to those that the segment leads on to. */
function stepOf(vm: Vm, segment: string, isLast: boolean): (path: string) => string[] {
  if (segment === ANY_FOLDERS) {
    const shownIn = (folder: string): string[] => namesIn(folder).filter((name) => !isHidden(name));
    return (path) => {
      const all = Array.from(below(vm, path || '.', shownIn), (way) => inside(path, way));
      return isLast ? all : [path, ...all.filter(isRealFolder)];
    };
  }
  if (!hasWildcard(segment)) return (path) => [inside(path, segment.replace(ESCAPE, '$1'))].filter(ownStatsAt);
  const matches = matcherOf(segment);
  return (path) =>
    namesIn(path)
      .filter(matches)
      .map((name) => inside(path, name));
}

function matchesOf(vm: Vm, pattern: string): string[] {
  const segments = pattern.split('/');
  const first = segments.findIndex(hasWildcard);
  if (first < 0) return [pattern.replace(ESCAPE, '$1')].filter(ownStatsAt);
  const steps = segments.slice(first).filter((segment) => segment !== '');
  let paths = [first === 0 ? '' : `${segments.slice(0, first).join('/').replace(ESCAPE, '$1')}/`];
  for (const [index, segment] of steps.entries()) {
    const step = stepOf(vm, segment, index === steps.length - 1);
    const next = new Set<string>();
    for (const path of paths) {
      vm.host.poll?.();
      for (const found of step(path)) {
        checkLength('dictionary', next.size + 1);
        next.add(found);
      }
    }
    paths = [...next];
  }
  return pattern.endsWith('/') ? paths.filter(isFolder) : paths;
}

/** That of `walk`, in which a separator sorts before every other character. */
function inOrder(paths: Iterable<string>): string[] {
  const keyOf = (path: string): string => path.replaceAll(sep, '\0').replaceAll('/', '\0');
  return Array.from(paths, (path) => ({ path, key: keyOf(path) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ path }) => path);
}

os.define('glob', {
  doc:
    'The paths that match a pattern, in order. `*` is any text within a name, `?` one character, `[a-z]` one of those, ' +
    '`{a,b}` either word, and `**` between slashes any number of folders, though no links. A name that starts with a dot matches only a dot.',
  isAddition: true,
  params: [string('pattern')],
  needs: 'files',
  example: ["os.create_dir('a/b'); file('a/b/c.txt', 'w'); os.glob('**/*.txt').map(os.base_name)", '[c.txt]'],
  run: (pattern, vm) => {
    refuseNul(pattern, 'the pattern');
    if (pattern.length > LONGEST_PATTERN)
      throw new Fault('ValueError', `a pattern has at most ${LONGEST_PATTERN} characters`);
    const slashed = CONVENTIONS.separators.includes('\\') ? pattern.replaceAll('\\', '/') : pattern;
    return inOrder(new Set(alternativesOf(slashed).flatMap((alternative) => matchesOf(vm, alternative))));
  },
});
