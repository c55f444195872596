// The pages of docs/reference, made from the library's declarations. `npm run docs` writes them.

import { entryOf, topic, TOPICS, type Entry } from '../src/library/catalog';
import { testGlobals } from '../src/tools/test/globals';

function needsOf({ needs }: Entry) {
  return needs.length === 0 ? '' : ` Needs the permission ${needs.map((name) => `\`${name}\``).join(' and ')}.`;
}

function constantTable(constants: Entry[]) {
  const rows = constants.map(({ signature, doc }) =>
    `| \`${signature}\` | ${doc} |`.replace(/(?<=\S)\|(?=\S)/g, '\\|'),
  );
  return rows.length === 0 ? [] : [['| constant | meaning |', '| --- | --- |', ...rows].join('\n')];
}

function section(entry: Entry, level: number): string[] {
  const { signature, doc, example, members } = entry;
  const isNested = ({ kind }: Entry) => kind === 'class' || kind === 'module';
  const functions = members.filter(({ kind }) => kind === 'function');
  return [
    `${'#'.repeat(level)} ${level === 1 ? entry.name : `\`${signature}\``}`,
    doc + needsOf(entry),
    ...(example ? [`\`\`\`blade\n${example[0]}\n${example[1].replace(/^/gm, '# ')}\n\`\`\``] : []),
    ...constantTable(members.filter(({ kind }) => kind === 'constant')),
    ...[...functions, ...members.filter(isNested)].flatMap((member) => section(member, level + 1)),
  ];
}

/** By file name. */
export function referencePages() {
  const topics = [...TOPICS.flatMap((name) => topic(name) ?? []), entryOf('', testGlobals.name, testGlobals)];
  const notice = '<!-- Made from the declarations in src/stdlib by `npm run docs`. -->';
  const pages = topics.map((entry) => [`${entry.name}.md`, [notice, ...section(entry, 1)]] as const);
  const rows = topics.map(({ name, doc }) => `| [${name}](${name}.md) | ${doc.split(/(?<=\.) |\n/)[0]} |`);
  const about = 'An example assumes that its module is imported, and ends with the value of its last expression.';
  const index = [
    'README.md',
    [notice, '# Reference', about, ['| page | subject |', '| --- | --- |', ...rows].join('\n')],
  ] as const;
  return new Map([index, ...pages].map(([file, blocks]) => [file, `${blocks.join('\n\n')}\n`]));
}
