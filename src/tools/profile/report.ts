// A profile in a few lines: the functions and lines that computed most, and the lines that waited most.

import { isAbsolute, relative, sep } from 'node:path';
import { glyphsOf, textWidth } from '../../system/terminal/columns';
import type { FunctionTime, LineTime, Profile } from './profile';

const ROWS = { byOwnTime: 10, byTotalTime: 5, computing: 10, waiting: 5 };
/** A smaller share is within the error of sampling. */
const LEAST_SHARE = 0.005;
const LONGEST_TEXT = 70;

type Activity = 'computing' | 'waiting';
type Row = readonly string[];

interface Line extends LineTime {
  readonly place: string;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
const ownTime = ({ lines }: FunctionTime): number => sum(Array.from(lines.values(), ({ computing }) => computing));
const duration = (ms: number): string => (ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`);
const figures = (time: number, whole: number): Row => [duration(time), `${Math.round((100 * time) / whole)}%`];

/** A program's text must not reach the terminal as commands. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function shortened(text: string): string {
  const glyphs = glyphsOf(text);
  return glyphs.length > LONGEST_TEXT ? `${glyphs.slice(0, LONGEST_TEXT - 3).join('')}...` : text;
}

function largest<T>(items: readonly T[], timeOf: (item: T) => number, count: number, whole: number): T[] {
  const notable = items.filter((item) => timeOf(item) > LEAST_SHARE * whole);
  return notable.sort((a, b) => timeOf(b) - timeOf(a)).slice(0, count);
}

/** The last two columns are text, and the others figures. */
function table(heading: Row, body: readonly Row[]): string {
  if (body.length === 0) return '';
  const rows = [heading, ...body].map((row) => row.map(printable));
  const widths = heading.map((_, column) => Math.max(...rows.map((row) => textWidth(row[column]))));
  const aligned = (cell: string, column: number): string => {
    const padding = ' '.repeat(widths[column] - textWidth(cell));
    return column < heading.length - 2 ? padding + cell : cell + padding;
  };
  return `\n${rows.map((row) => `  ${row.map(aligned).join('  ').trimEnd()}\n`).join('')}`;
}

class Report {
  private readonly functions: readonly FunctionTime[];
  private readonly lines: readonly Line[];

  constructor(
    profile: Profile,
    private readonly folder: string,
  ) {
    this.functions = [...profile.functions.values()];
    this.lines = this.joinedLines();
  }

  text(elapsed: number): string {
    const [computing, waiting] = [this.whole('computing'), this.whole('waiting')];
    if (computing + waiting === 0) return '\nProfile: the script ended before the first sample.\n';
    const over = computing + waiting > 1.1 * elapsed + 5 ? ', summed over threads and processes' : '';
    const head = `\nProfile of ${duration(elapsed)}: ${duration(computing)} computing and ${duration(waiting)} waiting${over}\n`;
    return head + this.functionTable() + this.lineTable('computing') + this.lineTable('waiting');
  }

  private whole(activity: Activity): number {
    return sum(this.lines.map((line) => line[activity]));
  }

  private place(file: string, line: number): string {
    const path = isAbsolute(file) ? relative(this.folder, file) : file;
    return `${path.startsWith(`..${sep}`) ? file : path}:${line}`;
  }

  /** Several functions may share a line. */
  private joinedLines(): Line[] {
    const joined = new Map<string, Line>();
    for (const { identity, lines } of this.functions) {
      for (const [number, { text, computing, waiting }] of lines) {
        const place = this.place(identity.file, number);
        const known = joined.get(place) ?? { computing: 0, waiting: 0 };
        joined.set(place, { place, text, computing: known.computing + computing, waiting: known.waiting + waiting });
      }
    }
    return [...joined.values()];
  }

  private functionTable(): string {
    const whole = this.whole('computing');
    const shown = new Set([
      ...largest(this.functions, ownTime, ROWS.byOwnTime, whole),
      ...largest(this.functions, ({ total }) => total, ROWS.byTotalTime, whole),
    ]);
    const rows = Array.from(shown, (time) => {
      const { name, file, line } = time.identity;
      return [...figures(ownTime(time), whole), ...figures(time.total, whole), name, this.place(file, line)];
    });
    return table(['own', '', 'total', '', 'function', ''], rows);
  }

  private lineTable(activity: Activity): string {
    const whole = this.whole(activity);
    if (activity === 'waiting' && whole < LEAST_SHARE * this.whole('computing')) return '';
    const shown = largest(this.lines, (line) => line[activity], ROWS[activity], whole);
    const rows = shown.map((line) => [...figures(line[activity], whole), line.place, shortened(line.text)]);
    return table([activity, '', 'line', ''], rows);
  }
}

/** Paths are shown from the folder. */
export function reportOf(profile: Profile, elapsed: number, folder: string): string {
  return new Report(profile, folder).text(elapsed);
}
