// The addresses of links, and the functions that read the parts of one.

import { any, number, string } from '../../vm/declare/params';
import { Dict } from '../../vm/values/dict';
import { makeRoomForEach } from '../../vm/values/long-text';
import { admit } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import { withState } from './bridge/engine';
import type { LinkPart } from './bridge/helpers';
import { Inline } from './bridge/inline-state';
import { Positions } from './bridge/positions';
import { stock } from './bridge/stock';
import { asIndex } from './checks';
import { InlineState, markdown, part } from './module';

const { mdurl } = stock.utils.lib;

markdown.define('validate_link', {
  doc: 'Whether an address that `normalize_link` gave may be a link or an image.',
  params: [string('url')],
  example: ["markdown.validate_link('JavaScript:alert(1)')", 'false'],
  run: (url) => stock.validateLink(url) && (!url.includes('%') || stock.validateLink(mdurl.decode(url))),
});

/** Most addresses have nothing to encode, and taking one apart is slow. */
const PLAIN = /^[\w#$&()*+,./:;=?@~-]*$/;

const BYTES_PER_PIECE = 64;

markdown.define('normalize_link', {
  doc: 'The address with percent escapes where it needs them, and its host in Punycode.',
  params: [string('url')],
  example: ["markdown.normalize_link('https://bücher.example/a b')", 'https://xn--bcher-kva.example/a%20b'],
  run: (url) => {
    if (PLAIN.test(url)) return url;
    // markdown-it makes the result of a piece for each character.
    makeRoomForEach(url, /[^]/g, BYTES_PER_PIECE);
    return stock.normalizeLink(url).replaceAll('!', '%21').replaceAll("'", '%27');
  },
});

markdown.define('normalize_link_text', {
  doc: 'The address as an automatic link shows it: with the escapes of characters beyond ASCII decoded.',
  params: [string('url')],
  example: ["markdown.normalize_link_text('https://example.com/%C3%A9')", 'https://example.com/é'],
  run: (url) => url.replace(/(?:%[89a-f][\da-f])+/gi, (escapes) => admit(mdurl.decode(escapes))),
});

export const helpers = part('helpers', 'Reads the parts of a link. `md.helpers` is a dictionary of these functions.');

helpers.define('parse_link_label', {
  doc: 'The position of the `]` that closes the `[` at `start`, or -1. With `disable_nested`, the label may hold no link.',
  params: [InlineState.param('state'), number('start'), any('disable_nested').optional()],
  example: ["markdown.helpers.parse_link_label(markdown.InlineState('[a [b]]', markdown(), {}, []), 0)", '6'],
  run: (face, start, disableNested, vm) =>
    withState(vm, Inline, face, (state) => {
      const { positions } = state;
      const opening = positions.toUnits(asIndex(start, 'start'));
      const end = stock.helpers.parseLinkLabel(state, opening, isTruthy(disableNested));
      return end < 0 ? -1 : positions.toChars(end);
    }),
});

function defineReader(
  name: string,
  example: [string, string],
  read: (...at: [string, number, number]) => LinkPart,
): void {
  helpers.define(`parse_link_${name}`, {
    doc: `Reads the ${name} at \`pos\`. Tells whether there is one, where it ends, its line breaks, and its text.`,
    params: [string('text'), number('pos'), number('max')],
    example,
    run: (text, from, max) => {
      const positions = new Positions(text);
      const start = positions.toUnits(asIndex(from, 'pos'));
      const { ok, pos, str } = read(text, start, positions.toUnits(asIndex(max, 'max')));
      if (!ok) return Dict.of({ ok, pos: 0, lines: 0, str: '' });
      const lines = text.slice(start, pos).split('\n').length - 1;
      return Dict.of({ ok, pos: positions.toChars(pos), lines, str: admit(str) });
    },
  });
}

defineReader(
  'destination',
  ["markdown.helpers.parse_link_destination('<a b> c', 0, 7)", '{ok: true, pos: 5, lines: 0, str: a b}'],
  stock.helpers.parseLinkDestination,
);

defineReader(
  'title',
  ["markdown.helpers.parse_link_title('(a &amp; b)', 0, 11)", '{ok: true, pos: 11, lines: 0, str: a & b}'],
  stock.helpers.parseLinkTitle,
);

for (const [name, spec] of helpers.members) part(`helpers.${name}`).include(name, spec);
