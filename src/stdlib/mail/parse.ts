// `parse`, and the classes of what it gives.

import { binary } from '../../system/binary';
import { any, bool } from '../../vm/declare/params';
import type { ClassSpec } from '../../vm/declare/specs';
import { toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { edit, fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { replaceThroughout } from '../../vm/values/long-text';
import { textOfBytes } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { decodeContent, decodeHeader, decodeText } from './decoding';
import { Attachment, Mail, mailModule } from './module';
import { leavesOf, partOf, structured, type Headers, type Part } from './parts';

const PLAIN = 'text/plain';

const withLineFeeds = (text: string): string => replaceThroughout(text, /\r\n/g, '\n');

function parse(vm: Vm, text: string, decodes: boolean): Instance {
  const headersOf = ({ headers }: Part): Dict =>
    Dict.from(decodes ? headers.map(([name, value]) => [name, decodeHeader(value)]) : headers);
  const textOf = (part: Part): string => withLineFeeds(decodes ? decodeText(part) : part.content).trim();

  const lines = text.includes('\n') ? text : replaceThroughout(text, /\r/g, '\n');
  const whole = partOf(lines.replace(/^\ufeff?\s*/, ''));
  const [body, attachments] = [new Map<string, string>(), [] as Instance[]];
  for (const part of leavesOf(whole)) {
    const type = structured(part.headers, 'content-type').value || PLAIN;
    const isAttached = structured(part.headers, 'content-disposition').value === 'attachment';
    // C Blade gives a mail of one part as a body, whatever its type.
    if ((part === whole && !decodes) || (/^(text|multipart)\//.test(type) && !isAttached)) {
      const [earlier, content] = [body.get(type), textOf(part)];
      body.set(type, earlier && content ? `${earlier}\n\n${content}` : earlier || content);
    } else {
      const content = decodes ? Bytes.copyOf(decodeContent(part)) : textOf(part);
      attachments.push(vm.construct(Attachment, headersOf(part), content));
    }
  }
  const last = [...body.values()].at(-1);
  if (last && !body.has(PLAIN)) body.set(PLAIN, last);
  return vm.construct(Mail, headersOf(whole), Dict.from(body), attachments);
}

mailModule.define('parse', {
  doc:
    'Makes a `Mail` of the text of one. Of headers with the same name it has the last, and without a `text/plain` ' +
    'part that key has the last text. All is left encoded as it came, unless `decode` (an addition of blade-ts) is ' +
    'true: then headers and texts are readable, and the content of an attachment is its bytes.',
  params: [binary('message'), bool('decode').default(false)],
  example: ["mail.parse('Subject: =?UTF-8?Q?Caf=C3=A9?=\\n\\nHello', true).headers.Subject", 'Café'],
  run: (message, decodes, vm) => parse(vm, typeof message === 'string' ? message : textOfBytes(message.view), decodes),
});

Mail.defineConstructor({
  doc: 'What is not given is empty.',
  params: [any('headers').optional(), any('body').optional(), any('attachments').optional()],
  example: ['mail.Mail()', '<Mail>  <headers>{}</headers>  <body>{}</body>  <attachments>[]</attachments></Mail>'],
  run: (self, headers, body, attachments) => {
    const fields = edit(self);
    fields.$headers = isTruthy(headers) ? headers : new Dict();
    fields.$body = isTruthy(body) ? body : new Dict();
    fields.$attachments = isTruthy(attachments) ? attachments : [];
  },
});

Attachment.defineConstructor({
  doc: 'Keeps both as they are.',
  params: [any('headers').optional(), any('content').optional()],
  run: (self, headers, content) => {
    [edit(self).$headers, edit(self).$content] = [headers ?? null, content ?? null];
  },
});

Attachment.define('name', {
  doc: 'The name that the sender gave the file, without any folders, or nil.',
  isAddition: true,
  example: ["mail.Attachment({'Content-Disposition': 'attachment; filename=\"../a.txt\"'}).name()", 'a.txt'],
  run: ({ $headers: given }) => {
    const headers: Headers =
      given instanceof Dict ? Array.from(given, ([key, value]) => [String(key), display(value)]) : [];
    const name =
      structured(headers, 'content-disposition').params.filename ?? structured(headers, 'content-type').params.name;
    const last = decodeHeader(name ?? '')
      .split(/[/\\]|^(?:[a-z]:)+/i)
      .at(-1)
      ?.replace(/\p{Cc}/gu, '');
    return !last || last === '.' || last === '..' ? null : last;
  },
});

function defineViews(type: ClassSpec, fields: readonly string[]): void {
  type.define('@to_json', {
    doc: 'A dictionary of its fields.',
    run: (self) => Dict.from(fields.map((name) => [name, self[fieldKey(name)] ?? null])),
  });
  type.define('@to_string', {
    doc: 'Shows its fields between tags.',
    run: (self, vm) => {
      const shown = fields.map((name) => `  <${name}>${toText(vm, self[fieldKey(name)] ?? null)}</${name}>`);
      return `<${type.name}>${shown.join('')}</${type.name}>`;
    },
  });
}

defineViews(Mail, ['headers', 'body', 'attachments']);
defineViews(Attachment, ['headers', 'content']);
