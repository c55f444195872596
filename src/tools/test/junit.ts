// The results as JUnit's XML: a suite for each file.

import { countOf, type Case, type FileResult, type Transcript } from './results';
import { visible } from '../common/spelling';

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** XML has no way to write these. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Readonly<Record<string, string | undefined>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

function escaped(text: string, special: RegExp): string {
  const writable = text.replace(FORBIDDEN, visible).replace(FORBIDDEN, '\ufffd');
  return writable.replace(special, (char) => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, content: string | readonly string[] = []): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`,
  );
  if (content.length === 0) return `<${name}${pairs.join('')}/>`;
  const inner = typeof content === 'string' ? escaped(content, /[&<>\r]/g) : `\n${content.join('\n')}\n`;
  return `<${name}${pairs.join('')}>${inner}</${name}>`;
}

const outputOf = ({ text }: Transcript): string[] => (text === '' ? [] : [element('system-out', {}, text)]);

/** Readers expect at most one for each test. */
function verdictOf({ outcome, failures }: Case): string[] {
  if (outcome === 'passed') return [];
  if (outcome === 'skipped') return [element('skipped', {})];
  const [{ message, type }] = failures;
  const text = failures.map((failure) => failure.text).join('\n\n');
  return [element(outcome === 'error' ? 'error' : 'failure', { message, type }, text)];
}

function totalsOf(cases: readonly Case[], seconds: number): Attributes {
  return {
    tests: cases.length,
    failures: countOf(cases, 'failed'),
    errors: countOf(cases, 'error'),
    time: seconds.toFixed(3),
  };
}

function suiteOf({ file, cases, seconds, output }: FileResult): string {
  const elements = cases.map((test) => {
    const attributes = {
      name: test.name,
      classname: file,
      file,
      line: test.identity.line,
      time: test.seconds.toFixed(3),
    };
    return element('testcase', attributes, [...verdictOf(test), ...outputOf(test.output)]);
  });
  const attributes = { name: file, ...totalsOf(cases, seconds), skipped: countOf(cases, 'skipped') };
  return element('testsuite', attributes, [...elements, ...outputOf(output)]);
}

export function junitOf(results: readonly FileResult[]): string {
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const totals = totalsOf(
    results.flatMap(({ cases }) => cases),
    seconds,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', totals, results.map(suiteOf))}\n`;
}
