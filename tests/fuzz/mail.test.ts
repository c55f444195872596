import { afterAll, expect, test } from '@jest/globals';
import path from 'node:path';
import { Blade } from '../../src';
import { compose, runsOf } from '../../src/stdlib/mail/compose';
import type { Instance } from '../../src/vm/values/class';
import { bladeFunction, hex } from '../support/properties';
import { scratch } from '../support/scratch';
import { runs, type Random } from './random';
import { awkwardText, damagedBytes, NO_TIMEOUT, unlessRefused } from './texts';

const DATA = Uint8Array.from({ length: 300 }, (_, index) => index * 7);
const FILE = path.join(scratch({ data: DATA }), 'data');

const PIECES = [
  ...['\r\nBcc: eve@blade.test', '\nX-Added: 1', '\r\n X-Added: 1', '\r\n\r\n', '\r\n \r\n ', ', eve@blade.test'],
  ...['<eve@blade.test>', '=0D=0A', '=\n', '\n.\n', '--', '\0', '\v', '\x85', 'From ', '; filename=b'],
];
/** A program may encode a word itself, so these do not read back the same. */
const WORDS = ['=?utf-8?Q?a=0D=0AX-Added:_1?=', '=?utf-16?B?/w==?=', '=?', '?='];
const SYNTAX = [...PIECES, ...WORDS, '\nContent-Type: multipart/mixed; boundary=', '; charset=', "*0*=utf-8''%"];

const PLAIN = {
  from: 'Ann <ann@blade.test>',
  to: 'Bob <bob@blade.test>',
  reply_to: 'Cy <cy@blade.test>',
  subject: 'Hello',
  note: 'note',
  text: 'text',
  html: '<p>html</p>',
  name: 'a.bin',
};
type Fields = typeof PLAIN;

const blade = new Blade({ allow: ['files'] });
afterAll(() => blade.close());
blade.execute('import mail\nvar message');

/** What an SMTP server would be sent. */
function written(fields: Fields) {
  blade.set('f', { ...fields, path: FILE });
  blade.execute(`message = mail.message().from(f.from).to(f.to).reply_to(f.reply_to).subject(f.subject)
    message.header({'X-Note': f.note}).text(f.text).html(f.html).attachment(f.path, f.name)`);
  const { vm, main } = Blade.engineOf(blade);
  const { pieces, recipients } = compose(vm, main.get('message') as Instance, null);
  return { recipients, text: Buffer.concat(runsOf(pieces)).toString() };
}

const parse = bladeFunction<Record<string, unknown> & { data: Uint8Array }>(`import mail
(@(source, decodes) {
  var parsed = mail.parse(source, decodes)
  return {
    subject: parsed.headers.get('Subject'), note: parsed.headers.get('X-Note'),
    text: parsed.body.get('text/plain'), html: parsed.body.get('text/html'),
    names: parsed.attachments.map(@(attachment) => attachment.name()),
    data: parsed.attachments ? parsed.attachments[0].content : nil,
  }
})`);

/** The start of each line that could be a header, in the mail and in each of its parts, as the laxest reader cuts them. */
function headerNames(text: string) {
  const heads = text.split(/^--=_[\da-f-]{36}\r\n/m).map((part) => part.split(/\r?\n[ \t]*\r?\n/)[0]);
  return heads.map((head) => head.match(/^[^ \t\r\n][^:\r\n]*/gm));
}

const oneLine = (random: Random) =>
  awkwardText(random, PIECES)
    .replace(/[\r\n\0]/g, '')
    .trim() || 'a';

function fieldsOf(random: Random): Fields {
  const lines = () => `[${awkwardText(random, PIECES)}]`;
  const name = `a${oneLine(random).replace(/[/\\:\p{Cc}]/gu, '')}.bin`;
  return { ...PLAIN, subject: oneLine(random), note: oneLine(random), text: lines(), html: lines(), name };
}

test(
  'no value adds a header, a part or a recipient to a mail',
  () => {
    const expected = headerNames(written(PLAIN).text);
    for (const random of runs(200)) {
      const field = random.pick(Object.keys(PLAIN)) as keyof Fields;
      const text = `${random.pick(['', 'a'])}${awkwardText(random, [...PIECES, ...WORDS])}z`;
      const quoted = `"${text.replace(/["\\]/g, '\\$&')}"`;
      const isName = PLAIN[field].endsWith('.test>');
      const value = isName ? PLAIN[field].replace(/\w+/, () => quoted) : text;
      const sent = unlessRefused(value, () => written({ ...PLAIN, [field]: value }));
      if (sent === undefined) {
        expect(value).toMatch(/[\r\n\0]/);
        continue;
      }
      const found = { field, value, names: headerNames(sent.text), recipients: sent.recipients };
      expect(found).toEqual({ field, value, names: expected, recipients: ['bob@blade.test'] });
      expect(sent.text).not.toMatch(/[^\t\r\n -~]|\r(?!\n)|(?<!\r)\n|^.{999}/m);
    }
  },
  NO_TIMEOUT,
);

test(
  'a mail that is written is parsed to the same',
  () => {
    for (const random of runs(80)) {
      const fields = fieldsOf(random);
      const { subject, note, name } = fields;
      const [text, html] = [fields.text, fields.html].map((lines) => lines.replace(/\r\n?/g, '\n'));
      const parsed = parse(written(fields).text, true);
      expect({ ...parsed, data: hex(parsed.data) }).toEqual({
        subject,
        note,
        text,
        html,
        names: [name],
        data: hex(DATA),
      });
    }
  },
  NO_TIMEOUT,
);

test(
  'a damaged mail is parsed all the same, and the name of an attachment leads to no other folder',
  () => {
    for (const random of runs(150)) {
      const damaged = damagedBytes(random, written(fieldsOf(random)).text, [...SYNTAX, '../', '..\\', '%2f']);
      const { names } = parse(damaged, random.chance(70));
      for (const name of names as (string | null)[]) expect(name ?? 'none').not.toMatch(/[/\\\0]|^\.{0,2}$/);
    }
  },
  NO_TIMEOUT,
);
