// A delimiter is a run such as `**` that may open or close a pair. markdown-it makes each an object and a plugin makes
// it a dictionary. Once a plugin may have seen one, the dictionary is the truth. The built-in rules read delimiters only
// to pair them, so only then are the objects brought up to date.

import type { Delimiter } from 'markdown-it';
import { cached } from '../../../vm/cached';
import { Dict } from '../../../vm/values/dict';
import { appendItem, type List } from '../../../vm/values/list';
import { Shape } from '../../../vm/values/shape';
import { isTruthy, type Value } from '../../../vm/values/value';
import { asDict, asWhole } from '../checks';

const SHAPE = Shape.of(['marker', 'length', 'token', 'end', 'open', 'close']);

function delimiterOf(value: Value): Delimiter {
  const dict = asDict(value, 'a delimiter');
  const marker = dict.get('marker');
  return {
    marker: typeof marker === 'string' ? (marker.codePointAt(0) ?? 0) : asWhole(marker, 'the marker of a delimiter'),
    length: asWhole(dict.get('length') ?? 0, 'the length of a delimiter'),
    token: asWhole(dict.get('token'), 'the token of a delimiter'),
    end: asWhole(dict.get('end'), 'the end of a delimiter'),
    open: isTruthy(dict.get('open')),
    close: isTruthy(dict.get('close')),
  };
}

function notePairing(value: Value, { length, end, open, close }: Delimiter): void {
  const dict = asDict(value, 'a delimiter');
  dict.set('length', length ?? 0);
  dict.set('end', end);
  dict.set('open', open);
  dict.set('close', close);
}

/** The Blade list for each array of delimiters of one state. A link has an array of its own. */
export class DelimiterLists {
  private readonly lists = new Map<Delimiter[], List>();

  /** The array's list, with whatever has been added to the array. */
  publish(delimiters: Delimiter[]): List {
    const list = cached(this.lists, delimiters, () => []);
    for (let index = list.length; index < delimiters.length; index++) {
      const { marker, length, token, end, open, close } = delimiters[index];
      appendItem(list, new Dict(SHAPE, [String.fromCodePoint(marker), length ?? 0, token, end, open, close]));
    }
    return list;
  }

  /** Makes the array as long as the list, so that what is added to it next comes after all of those. */
  absorb(delimiters: Delimiter[], list: List): void {
    this.lists.set(delimiters, list);
    if (delimiters.length !== list.length) delimiters.length = list.length;
  }

  /** Runs built-in rules that read and change the delimiters. */
  whilePairing(pair: () => void): void {
    this.lists.forEach((list, delimiters) => {
      delimiters.length = 0;
      for (let index = 0; index < list.length; index++) delimiters.push(delimiterOf(list[index]));
    });
    pair();
    this.lists.forEach((list, delimiters) => {
      delimiters.forEach((delimiter, index) => notePairing(list[index], delimiter));
    });
  }
}
