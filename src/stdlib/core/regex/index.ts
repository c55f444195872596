// Blade has no regex literal: a string such as '/a+/i' is taken for a pattern by its looks. This tells which strings
// are patterns, and keeps those that are used again. The rest of the folder loads with the first.

import { hashOf } from '../../../vm/values/text-hash';
import type { Vm } from '../../../vm/vm';
import type * as patterns from './pattern';
import type { Pattern } from './pattern';

export type { Pattern };

const DELIMITER = /^[^\sA-Za-z\d\\\x80-\uffff]/;
const MODIFIERS = /^[imsxADUJug]*$/;
const MAX_CACHED = 6000;
const REFUSALS_BEFORE_CLEARING = 8 * MAX_CACHED;
const SIGHTINGS = 1 << 15;

function split(text: string): [source: string, modifiers: string] | undefined {
  const end = text.lastIndexOf(text[0]);
  let backslashes = 0;
  while (text[end - 1 - backslashes] === '\\') backslashes++;
  const modifiers = text.slice(end + 1);
  return end > 1 && backslashes % 2 === 0 && MODIFIERS.test(modifiers) ? [text.slice(1, end), modifiers] : undefined;
}

let engine: typeof patterns | undefined;

function loadEngine(vm: Vm): typeof patterns {
  // A run that is past its time must stop here, and not be cut off with the code half loaded.
  vm.host.poll?.();
  return require('./pattern') as typeof patterns;
}

/** Keeping a pattern that is used once costs the collector more than parsing it does, so one is kept when it returns. */
class Cache {
  private readonly patterns = new Map<string, Pattern>();
  /** The hashes of patterns that have been seen, each in the place that it picks. */
  private sightings: Uint32Array | undefined = undefined;
  private refusals = 0;

  constructor(private readonly extraModifiers: string) {}

  readonly patternOf = (vm: Vm, text: string): Pattern | undefined =>
    text.length < 3 ? undefined : (this.patterns.get(text) ?? this.meet(vm, text));

  private meet(vm: Vm, text: string): Pattern | undefined {
    const pattern = this.parse(vm, text);
    if (pattern === undefined || !this.hasSeen(text)) return pattern;
    // A program that goes round more patterns than fit would find none if each new one pushed out an old one.
    if (this.patterns.size >= MAX_CACHED) {
      if (++this.refusals < REFUSALS_BEFORE_CLEARING) return pattern;
      this.patterns.clear();
      this.refusals = 0;
    }
    this.patterns.set(text, pattern);
    return pattern;
  }

  private hasSeen(text: string): boolean {
    const sightings = (this.sightings ??= new Uint32Array(SIGHTINGS));
    const hash = hashOf(text);
    const place = (hash >>> 8) % SIGHTINGS;
    const wasThere = sightings[place] === hash;
    sightings[place] = hash;
    return wasThere;
  }

  private parse(vm: Vm, text: string): Pattern | undefined {
    const parts = DELIMITER.test(text) ? split(text) : undefined;
    return parts && new (engine ??= loadEngine(vm)).Pattern(parts[0], parts[1] + this.extraModifiers);
  }
}

/** `undefined` for plain text. */
export const { patternOf } = new Cache('');
export const multilinePatternOf = new Cache('m').patternOf;
