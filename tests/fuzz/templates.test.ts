import { expect, test } from '@jest/globals';
import { Parser } from 'htmlparser2';
import { runInNewContext } from 'node:vm';
import { bladeFunction } from '../support/properties';
import { runs, type Random } from './random';
import { awkwardText, damagedText, NO_TIMEOUT, unlessRefused } from './texts';

const render = bladeFunction<string>(`import template
(@(source, v) => template().render_string(source, {v, items: [v, v], user: {name: v}}))`);
const recode = bladeFunction<string>('import html\n(@(page) => html.encode(html.decode(page, {with_position: true})))');
const paragraph = bladeFunction<string>(`import html
(@(text) {
  var title = {name: 'title', value: html.escape(text)}, content = {type: 'text', content: html.escape(text)}
  return html.encode([{type: 'element', name: 'p', attributes: [title], children: [content]}])
})`);

const MARKUP = [
  ...'<b> </p> </script> </style> </textarea> </title> <script> <!-- --> <![CDATA[ &lt; &amp /script> script b'.split(
    ' ',
  ),
  ...['" id="', "' id='", ' id=', '{{ v|raw }}', '{! f !}', '${1}', 'javascript:', 'java\tscript:', ' JavaScript:'],
];
const SYNTAX = [...MARKUP, '{{', '}}', '%{{', '|', '|lpad=9', '.0', ' x-if', ' x-for="v"', ' x-key', '<include '];
const MODIFIERS = ['upper', 'lower', 'trim', 'title', 'reverse', 'string', 'json', 'lpad=4', 'alt=v', 'alt="none"'];

function hole(random: Random) {
  const subject = random.pick(['v', 'v', 'user.name', 'items.0', 'items|first', 'items|join=v', 'missing|alt=v']);
  return `{{ ${[subject, ...random.several(0, 2, () => random.pick(MODIFIERS))].join('|')} }}`;
}

function attribute(random: Random) {
  const name = random.pick(['title', 'href', 'SRC', 'action', 'onclick', 'style', 'srcdoc']);
  const quote = random.pick(['"', "'", '']);
  return ` ${name}=${quote}${random.pick(['', '', '/', 'java'])}${random.several(1, 2, () => hole(random)).join('')}${quote}`;
}

function template(random: Random, depth = 0): string {
  const around = () => random.pick(['', '', ' ', 'a', '&', '< ', '<', '</', '-']);
  const text = () => random.several(1, 2, () => around() + hole(random)).join('') + '.';
  const element = (tag: string, content: string) => {
    const directive = random.pick(['', '', ' x-if="items"', ' x-for="items" x-value="v"']);
    return `<${tag}${directive}${random.several(0, 2, () => attribute(random)).join('')}>${content}</${tag}>`;
  };
  const piece = () =>
    random.either(
      text,
      () => element(random.pick(['script', 'style', 'textarea', 'title']), text()),
      () => element(random.pick(['div', 'span', 'pre']), depth < 2 ? template(random, depth + 1) : text()),
    );
  return random.several(1, 3, piece).join('');
}

/** What a parser of pages finds, which here is not ours. */
function readPage(page: string) {
  const found = { markup: [] as string[], values: [] as [string, string][], text: '' };
  new Parser({
    onopentagname: (name) => found.markup.push(`<${name}`),
    onclosetag: (name) => found.markup.push(`</${name}`),
    oncomment: () => found.markup.push('<!--'),
    onprocessinginstruction: (name) => found.markup.push(name),
    ontext: (text) => (found.text += text),
    onattribute(name, value) {
      found.markup.push(name);
      found.values.push([name, value]);
    },
  }).end(page);
  return found;
}

const runsScript = ([name, url]: [string, string]) =>
  ['href', 'src', 'action'].includes(name) && URL.canParse(url) && new URL(url).protocol === 'javascript:';

test(
  'no value in a template becomes markup, or a link that runs a script',
  () => {
    for (const random of runs(150)) {
      const source = template(random);
      const { markup } = readPage(render(source, '1'));
      for (const value of random.several(5, 5, () =>
        random.either(
          () => awkwardText(random, MARKUP),
          () => random.pick(MARKUP),
        ),
      )) {
        const page = readPage(render(source, value));
        const found = { source, value, markup: page.markup, scripts: page.values.filter(runsScript) };
        expect(found).toEqual({ source, value, markup, scripts: [] });
      }
    }
  },
  NO_TIMEOUT,
);

test(
  'a value reads back the same from a text, an attribute and a script',
  () => {
    for (const random of runs(150)) {
      const value = awkwardText(random, MARKUP);
      for (const page of [render('<p title="{{ v }}">{{ v }}</p>', value), paragraph(value)])
        expect(readPage(page)).toMatchObject({ values: [['title', value]], text: value });
      const code = "['{{ v }}', `{{ v }}`, {{ v|json }}]";
      const { text, values } = readPage(render(`<script onload="${code}">${code}</script>`, value));
      expect(runInNewContext(`[...${text}, ...${values[0][1]}]`)).toEqual(Array(6).fill(value));
    }
  },
  NO_TIMEOUT,
);

test(
  'a damaged template gives a page or a clear error, and any text is a page to html',
  () => {
    for (const random of runs(300)) {
      const source = damagedText(random, template(random), SYNTAX);
      unlessRefused(source, () => render(source, 'value'));
      const page = recode(source);
      expect({ source, page: recode(page) }).toEqual({ source, page });
    }
  },
  NO_TIMEOUT,
);
