// Takes the text of a mail apart. Mail in the wild is often malformed, so nothing here refuses any for its form.

import { parseHeaderValue } from 'nodemailer/lib/mime-funcs';
import { Fault } from '../../vm/errors';
import { countStep } from '../../vm/limits';

const DEEPEST = 100;
/** Of a header with parameters, no more than this is read. */
const LONGEST_STRUCTURED = 10_000;
const HEADER_START = /[!-9;-~]+(?=[ \t]*:)/y;

export type Headers = readonly (readonly [name: string, value: string])[];

export interface Part {
  /** A folded value keeps its line breaks. */
  readonly headers: Headers;
  readonly content: string;
}

export interface Structured {
  /** In lower case. */
  readonly value: string;
  readonly params: Readonly<Record<string, string | undefined>>;
}

export function structured(headers: Headers, wanted: string): Structured {
  const text = headers.findLast(([name]) => name.toLowerCase() === wanted)?.[1];
  if (text === undefined) return { value: '', params: {} };
  const { value, params } = parseHeaderValue(text.slice(0, LONGEST_STRUCTURED).replaceAll('\n', ''));
  return { value: value.toLowerCase().split(/[\s(]/)[0], params };
}

function endOfLine(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at + 1;
}

/** The headers end at an empty line, or at one that cannot be a header. */
export function partOf(text: string): Part {
  const headers: [string, string][] = [];
  for (let at = 0, end; at < text.length; at = end) {
    countStep();
    const line = text.slice(at, (end = endOfLine(text, at))).replace(/\r?\n$/, '');
    if (line === '') return { headers, content: text.slice(end) };
    HEADER_START.lastIndex = 0;
    const name = HEADER_START.exec(line)?.[0];
    if (name !== undefined) headers.push([name, line.slice(line.indexOf(':') + 1).trimStart()]);
    else if (headers.length > 0 && /^[ \t]/.test(line)) headers[headers.length - 1][1] += `\n${line}`;
    // A mailbox file begins each mail with such a line.
    else if (at > 0 || !/^From \S+ +\w{3} \w{3} /.test(line)) return { headers, content: text.slice(at) };
  }
  return { headers, content: '' };
}

/** What comes before the first boundary and after the last is not part of the mail. */
function sectionsOf(text: string, boundary: string): string[] {
  const [mark, sections] = [`\n--${boundary}`, [] as string[]];
  const markFrom = (from: number): number => (text.indexOf(mark, from) + 1 || Infinity) - 1;
  // The first may have no line end before it. To add one would copy the text at each level of nesting.
  const first = text.startsWith(`--${boundary}`) ? -1 : markFrom(0);
  let start: number | undefined;
  for (let at = first; at < text.length; at = markFrom(at + 1)) {
    countStep();
    const end = endOfLine(text, at + mark.length);
    const rest = text.slice(at + mark.length, end).trim();
    if (rest !== '' && rest !== '--') continue;
    if (start !== undefined) sections.push(text.slice(start, text[at - 1] === '\r' ? at - 1 : at));
    if (rest === '--') return sections;
    start = end;
  }
  return start === undefined ? [] : [...sections, text.slice(start)];
}

/** The parts that hold no others, in their order. */
export function leavesOf(part: Part, depth = 0): Part[] {
  const { value: type, params } = structured(part.headers, 'content-type');
  const sections = type.startsWith('multipart/') && params.boundary ? sectionsOf(part.content, params.boundary) : [];
  if (sections.length === 0) return [part];
  if (depth === DEEPEST) throw new Fault('ValueError', `the parts of the mail are nested more than ${DEEPEST} deep`);
  return sections.flatMap((section) => leavesOf(partOf(section), depth + 1));
}
