// How two values differ: the path to each place where they do, with what was expected (-) and received (+) there.

import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { equals } from '../../vm/values/structure';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { changesBetween } from './alignment';
import { fieldsOf, isName, LINE_WIDTH, spell, spellsItself } from '../common/spelling';
import { textDifference } from './text-difference';

const MAX_LINES = 60;
/** What lies deeper is shown whole. */
const MAX_PATH_LENGTH = 400;

function* at(path: string, lines: Iterable<string>): Generator<string> {
  if (path !== '') yield `at ${path.length > LINE_WIDTH ? `...${path.slice(-LINE_WIDTH)}` : path}`;
  yield* lines;
}

class Comparison {
  /** Instances may contain themselves. */
  private readonly entered = new Set<Instance>();

  constructor(private readonly vm: Vm) {}

  *of(path: string, expected: Value, received: Value): Generator<string> {
    if (equals(expected, received)) return;
    if (path.length > MAX_PATH_LENGTH) yield* this.ofWholes(path, expected, received);
    else if (typeof expected === 'string' && typeof received === 'string')
      yield* at(path, textDifference(expected, received));
    else if (isList(expected) && isList(received)) yield* this.ofItems(path, expected, received);
    else if (expected instanceof Bytes && received instanceof Bytes) yield* this.ofBytes(path, expected, received);
    else if (expected instanceof Dict && received instanceof Dict) yield* this.ofEntries(path, expected, received);
    else if (expected instanceof Instance && received instanceof Instance && expected.class === received.class)
      yield* this.ofInstances(path, expected, received);
    else yield* this.ofWholes(path, expected, received);
  }

  private ofWholes(path: string, expected: Value, received: Value): Iterable<string> {
    return at(path, [this.line('-', expected), this.line('+', received)]);
  }

  private *ofItems(path: string, expectedItems: readonly Value[], receivedItems: readonly Value[]): Generator<string> {
    for (const { expectedAt, receivedAt, expected, received } of changesBetween(expectedItems, receivedItems, equals)) {
      for (let index = 0; index < Math.max(expected.length, received.length); index++) {
        const place = `${path}[${(index < received.length ? receivedAt : expectedAt) + index}]`;
        if (index >= received.length) yield* at(place, [this.line('-', expected[index])]);
        else if (index >= expected.length) yield* at(place, [this.line('+', received[index])]);
        else yield* this.of(place, expected[index], received[index]);
      }
    }
  }

  private ofBytes(path: string, { view: expected }: Bytes, { view: received }: Bytes): Iterable<string> {
    let start = 0;
    while (expected[start] === received[start]) start++;
    const rest = (view: Uint8Array): Bytes => Bytes.copyOf(view.subarray(start, start + LINE_WIDTH));
    return this.ofWholes(`${path}[${start},]`, rest(expected), rest(received));
  }

  private *ofEntries(path: string, expected: Dict, received: Dict): Generator<string> {
    for (const key of new Set([...expected.keys(), ...received.keys()])) {
      const place = isName(key) ? `${path}.${key}` : `${path}[${spell(this.vm, key)}]`;
      if (!received.has(key)) yield* at(place, [this.line('-', expected.get(key))]);
      else if (!expected.has(key)) yield* at(place, [this.line('+', received.get(key))]);
      else yield* this.of(place, expected.get(key), received.get(key));
    }
  }

  private *ofInstances(path: string, expected: Instance, received: Instance): Generator<string> {
    if (this.entered.has(received)) return;
    this.entered.add(received);
    const [fields, otherFields] = [fieldsOf(expected), fieldsOf(received)];
    if (equals(fields, otherFields))
      yield* at(path, [`  two separate instances of ${received.class.name}, with equal fields`]);
    else if (spellsItself(received)) yield* this.ofWholes(path, expected, received);
    else yield* this.ofEntries(path, fields, otherFields);
  }

  private line(sign: string, value: Value): string {
    return `${sign} ${spell(this.vm, value)}`;
  }
}

export function differenceOf(vm: Vm, expected: Value, received: Value): string[] {
  const lines = ['difference (- expected, + received):'];
  try {
    for (const line of new Comparison(vm).of('', expected, received)) {
      if (lines.length > MAX_LINES) return [...lines, '... and more'];
      lines.push(line);
    }
  } catch (error) {
    // The fields of instances, which `==` has not looked at, may be cyclic.
    if (!(error instanceof Fault)) throw error;
    lines.push(`... ${error.message}`);
  }
  return lines;
}
