// A program as JSON, without its source.

import type { Source } from '../lexer/source';
import type { Chunk, Constant, Program } from './bytecode';

/** JSON has neither empty nor infinity, so those are a list of their name. */
type Spelt = Constant | ['empty' | 'infinity' | '-infinity'];

interface PlainChunk extends Omit<
  Chunk,
  'source' | 'code' | 'origins' | 'constants' | 'records' | 'switches' | 'children'
> {
  readonly code: number[];
  readonly origins: number[];
  readonly constants: Spelt[];
  readonly records: Spelt[][];
  readonly switches: [Spelt, number][][];
  readonly children: PlainChunk[];
}

const NAMED = { empty: undefined, infinity: Infinity, '-infinity': -Infinity };

function spell(value: Constant | undefined): Spelt {
  if (value === undefined) return ['empty'];
  return value === Infinity ? ['infinity'] : value === -Infinity ? ['-infinity'] : value;
}

function unspell(spelt: Spelt): Constant | undefined {
  return Array.isArray(spelt) ? NAMED[spelt[0]] : spelt;
}

function toPlain(chunk: Chunk): PlainChunk & { source: undefined } {
  return {
    ...chunk,
    source: undefined,
    code: Array.from(chunk.code),
    origins: Array.from(chunk.origins),
    constants: chunk.constants.map(spell),
    records: chunk.records.map((keys) => keys.map(spell)),
    switches: chunk.switches.map((table) => Array.from(table, ([value, target]) => [spell(value), target])),
    children: chunk.children.map(toPlain),
  };
}

function fromPlain(plain: PlainChunk, source: Source): Chunk {
  return {
    ...plain,
    source,
    code: new Int32Array(plain.code),
    origins: new Int32Array(plain.origins),
    constants: plain.constants.map(unspell),
    records: plain.records.map((keys) => keys.map((key) => unspell(key) ?? false)),
    switches: plain.switches.map((table) => new Map(table.map(([value, target]) => [unspell(value) ?? null, target]))),
    children: plain.children.map((child) => fromPlain(child, source)),
  };
}

export function serializeProgram({ script, imports }: Program): string {
  return JSON.stringify([toPlain(script), imports]);
}

export function deserializeProgram(json: string, source: Source): Program {
  const [script, imports] = JSON.parse(json) as [PlainChunk, Program['imports']];
  return { script: fromPlain(script, source), imports };
}
