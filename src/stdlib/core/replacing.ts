// What `replace` and `replace_with` make of a text.

import { Fault } from '../../vm/errors';
import type { Key } from '../../vm/values/dict';
import { Closure } from '../../vm/values/function';
import { charAtOffset, rejoin } from '../../vm/values/text';
import { typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import type { Pattern } from './regex';
import type { Match } from './regex/tree';
import { converse, type Dialogue } from './walk';

/** Up to this length, joining the pieces here is quicker than a call into V8's runtime. */
const SHORT_TEXT = 1000;

export function replaceText(text: string, old: string, replacement: string): string {
  let found = old === '' ? -1 : text.indexOf(old);
  if (found < 0) return text;
  if (text.length > SHORT_TEXT) return rejoin(text.split(old).join(replacement));
  let [result, copied] = ['', 0];
  for (; found >= 0; found = text.indexOf(old, copied)) {
    result += text.slice(copied, found) + replacement;
    copied = found + old.length;
  }
  return rejoin(result + text.slice(copied));
}

function replaceEach(text: string, pattern: Pattern, replacement: (match: Match) => string): string {
  let [result, copied] = ['', 0];
  pattern.each(text, 0, (match) => {
    result += text.slice(copied, match.index) + replacement(match);
    copied = match.index + match[0].length;
  });
  return rejoin(result + text.slice(copied));
}

type Expander = ReturnType<typeof expander>;

/** A pattern is nearly always used with one template. */
const lastTemplates = new WeakMap<Pattern, { readonly template: string; readonly expand: Expander }>();

function expanderOf(template: string, pattern: Pattern): Expander {
  let last = lastTemplates.get(pattern);
  if (last?.template !== template)
    lastTemplates.set(pattern, (last = { template, expand: expander(template, pattern) }));
  return last.expand;
}

export function replaceMatches(text: string, pattern: Pattern, template: string): string {
  if (!template.includes('$')) {
    const expression = pattern.expressionForAll(text);
    return expression ? rejoin(text.replace(expression, template)) : replaceEach(text, pattern, () => template);
  }
  let expand: Expander | undefined;
  return replaceEach(text, pattern, (match) => (expand ??= expanderOf(template, pattern))(match));
}

/** Most callbacks take only the match and a group or two, and those are passed without making a list. */
export function replaceByCalling(vm: Vm, text: string, pattern: Pattern, callback: Value): Value {
  if (vm.callbacks !== undefined) return converse(vm, callback, replaceInDialogue(text, pattern));
  const chunk = callback instanceof Closure ? callback.routine.chunk : undefined;
  const takesFew = chunk?.variadic === false && chunk.paramCount <= Math.min(3, pattern.groupCount + 1);
  return replaceEach(text, pattern, (match) =>
    asReplacement(
      takesFew
        ? vm.call(callback, match[0], pattern.group(match, 1), pattern.group(match, 2))
        : vm.call(callback, ...detailsOf(text, pattern, match)),
    ),
  );
}

/** What the function of `replace_with` is given. */
function detailsOf(text: string, pattern: Pattern, match: Match): Value[] {
  const details: Value[] = [];
  for (const key of pattern.shapeOf(pattern.groupCount + 1).keys) details.push(pattern.group(match, key));
  details.push(charAtOffset(text, match.index), text);
  return details;
}

function asReplacement(result: Value): string {
  if (typeof result === 'string') return result;
  throw new Fault('TypeError', `replace_with() function returned non-string: ${typeName(result)}`);
}

/** A search cannot be paused, so this one is over before the first call. */
function* replaceInDialogue(text: string, pattern: Pattern): Dialogue {
  const calls: Value[][] = [];
  pattern.each(text, 0, (match) => calls.push(detailsOf(text, pattern, match)));
  const replacements: string[] = [];
  for (const details of calls) replacements.push(asReplacement(yield details));
  let next = 0;
  return replaceEach(text, pattern, () => replacements[next++]);
}

const REFERENCE = /\$(?:(\d+|[A-Za-z_]\w*)|\{(\w+)\}|(\$))?/g;

/** Reads `$1`, `${name}` and the like once, for all the matches. */
function expander(template: string, pattern: Pattern): (match: Match) => string {
  const pieces: { readonly text: string; readonly group?: Key }[] = [];
  let copied = 0;
  for (const found of template.matchAll(REFERENCE)) {
    const [spelling, bare, braced, dollar] = found as Match;
    const name = bare ?? braced ?? '';
    const group = /^\d+$/.test(name) ? Number(name) : name;
    const exists = typeof group === 'number' ? group <= pattern.groupCount : pattern.names.includes(group);
    if (!exists && dollar === undefined) {
      throw new Fault('ValueError', `'${spelling}' in the replacement names no group`, "write '$$' for a dollar sign");
    }
    pieces.push({ text: template.slice(copied, found.index) + (dollar ?? ''), group: exists ? group : undefined });
    copied = found.index + found[0].length;
  }
  const tail = template.slice(copied);
  return (match) => {
    let result = '';
    for (const { text, group } of pieces) result += group === undefined ? text : text + pattern.group(match, group);
    return result + tail;
  };
}
