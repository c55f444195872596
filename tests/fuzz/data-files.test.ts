import { expect, test } from '@jest/globals';
import { bladeFunction } from '../support/properties';
import { runs, type Random } from './random';
import { awkwardText, damagedBytes, NO_TIMEOUT, unlessRefused } from './texts';

interface Format {
  /** What means something in it. */
  readonly pieces: readonly string[];
  /** Some data, its text, and any options with which that is read. */
  sample(random: Random, text: () => string): [data: unknown, text: string, options?: unknown];
  readonly parse: (text: string | Uint8Array, options: unknown) => unknown;
}

const writeCsv = bladeFunction<string>('import csv\ncsv.stringify');
const writeYaml = bladeFunction<string>('import yaml\nyaml.dump');

function nested(random: Random, text: () => string, depth = 0): unknown {
  const inner = () => nested(random, text, depth + 1);
  if (random.chance(30 * depth))
    return random.either<unknown>(text, text, () => random.pick([null, true, 7, -1.5, 1e21]));
  if (random.chance(50)) return random.several(0, 3, inner);
  return Object.fromEntries(random.several(0, 3, () => [text(), inner()]));
}

const FORMATS: Record<string, Format> = {
  csv: {
    pieces: [',', ';', '"', '""', '\n', '=1+1', "'=", "''-", '-1,5', 'sep=;', '\ufeff'],
    parse: bladeFunction('import csv\ncsv.parse'),
    sample(random, text) {
      const width = 1 + random.below(4);
      const rows = random.several(1, 4, () => random.several(width, width, text));
      const dialect = {
        delimiter: random.pick([',', ';', '\t', '|']),
        line_terminator: random.pick(['\r\n', '\n']),
        bom: random.chance(20),
        // Without that, a first cell may name the delimiter on purpose.
        escape_formulas: random.chance(70) || rows[0][0].startsWith('sep='),
        keep_empty_rows: true,
      };
      return [rows, writeCsv(rows, dialect), dialect];
    },
  },
  yaml: {
    pieces: [
      ...'--- ... &a *a << !!binary !!set null no 0x1f 1e3 .inf 2024-01-02 |- >+ \ufeff \x85 \0'.split(' '),
      '- ',
      ': ',
      ' #',
      '? ',
      '\n  ',
    ],
    parse: bladeFunction('import yaml\nyaml.parse'),
    sample(random, text) {
      const data = nested(random, text, random.below(3));
      return [data, writeYaml(data, random.pick([2, 4]), random.pick([20, 80]))];
    },
  },
  env: {
    pieces: ['$K0', '${K0}', '${K1:-', '${K2:?', '}', '\\n', '\\$', ' #', 'export ', '\nK9='],
    parse: bladeFunction('import env\nenv.parse'),
    sample(random, text) {
      const entries = random.several(1, 4, text).map((value, index) => [`K${index}`, value]);
      const quoted = (value: string) => `"${value.replace(/["\\$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
      const spelt = (value: string) => (/['\r]/.test(value) || random.chance(50) ? quoted(value) : `'${value}'`);
      const lines = entries.map(([name, value]) => `${random.pick(['', 'export '])}${name}=${spelt(value)}`);
      return [Object.fromEntries(entries), lines.join(random.pick(['\n', '\r\n', ' # note\n\n'])), true];
    },
  },
};

for (const [name, format] of Object.entries(FORMATS)) {
  const sample = (random: Random) => format.sample(random, () => awkwardText(random, format.pieces));

  test(
    `${name}: what is written reads back the same`,
    () => {
      for (const random of runs(200)) {
        const [data, text, options = false] = sample(random);
        const read = format.parse(random.chance(50) ? text : Buffer.from(text), options);
        expect({ text, options, data: read }).toEqual({ text, options, data });
      }
    },
    NO_TIMEOUT,
  );

  test(
    `${name}: a damaged text gives data or a clear error`,
    () => {
      for (const random of runs(300)) {
        const [, text, options] = sample(random);
        const damaged = damagedBytes(random, text, format.pieces);
        const others =
          name === 'csv' ? { has_header: random.chance(50), lenient: random.chance(50) } : random.chance(50);
        unlessRefused(damaged.toString('latin1'), () => format.parse(damaged, random.pick([options ?? false, others])));
      }
    },
    NO_TIMEOUT,
  );
}
