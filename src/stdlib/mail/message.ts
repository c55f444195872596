// The methods of Message, which check what they are given and keep it. compose.ts makes the mail.

import { basename } from 'node:path';
import { any, dict, either, list, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { edit, type FieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { appendItem } from '../../vm/values/list';
import { textOfBytes } from '../../vm/values/text';
import { isList, typeName, type Value } from '../../vm/values/value';
import { mailboxesIn, soleMailbox } from './addresses';
import { splitHeader } from './headers';
import { oneLine } from './line';
import { Message, PARTS } from './module';

const strings = either(string, list);

function stringsIn(given: Value, what: string): string[] {
  return (isList(given) ? given : [given]).map((item) => {
    if (typeof item !== 'string') throw new Fault('TypeError', `${what} must be a string, not ${typeName(item)}`);
    return item;
  });
}

function add(message: Instance, field: FieldKey, items: readonly Value[]): Instance {
  const held = message[field];
  if (isList(held)) for (const item of items) appendItem(held, item);
  else edit(message)[field] = [...items];
  return message;
}

function addHeaders(message: Instance, headers: readonly string[]): Instance {
  headers.forEach(splitHeader);
  return add(message, '$_headers', headers);
}

Message.defineConstructor({ doc: 'Makes an empty one.', run: () => undefined });

PARTS.message.define('message', {
  doc: 'Makes a `Message`. Calling `mail.message` calls this.',
  example: ["typeof(mail.message().from('Zoë <zoe@example.com>').to('ann@example.com').text('Hello'))", 'Message'],
  run: (vm) => vm.construct(Message),
});

Message.define('from', {
  doc: "Sets the sender, once. Without one, it is the client's `username` if that is an address.",
  params: [string('from')],
  run: (self, from) => {
    if (self.$_from !== '') throw new Fault('Exception', 'from() can only be called once.');
    if (from !== '') soleMailbox(from);
    edit(self).$_from = from;
    return self;
  },
});

const RECIPIENTS = {
  to: 'Adds recipients, each as `address` or `Name <address>`.',
  cc: 'Adds recipients of a copy.',
  bcc: 'Adds recipients whom the mail does not name.',
};

for (const [kind, doc] of Object.entries(RECIPIENTS)) {
  Message.define(kind, {
    doc,
    params: [strings(kind)],
    run: (self, given) => {
      const addresses = stringsIn(given, 'an address');
      addresses.forEach(mailboxesIn);
      return add(self, `$_${kind}`, addresses);
    },
  });
}

Message.define('reply_to', {
  doc: 'Adds an address that replies go to.',
  params: [string('to')],
  run: (self, to) => addHeaders(self, [`Reply-To: ${oneLine(to, 'an address')}`]),
});

Message.define('header', {
  doc:
    'Adds a header as `Name: value`, a list of those, or a dictionary. One such as `Date` or `Message-ID` replaces ' +
    'the usual one.',
  params: [either(strings, dict)('header')],
  run: (self, given, vm) => {
    if (!(given instanceof Dict)) return addHeaders(self, stringsIn(given, 'a header'));
    const headers = Array.from(given, ([name, value]) => {
      if (String(name).includes(':')) throw new Fault('ValueError', `not the name of a header: ${String(name)}`);
      return `${String(name)}: ${toText(vm, value)}`;
    });
    return addHeaders(self, headers);
  },
});

Message.define('attachment', {
  doc: "Attaches a file, which is read when the mail is sent. Its name is the file's own unless another is given.",
  params: [string('path'), string('name').optional()],
  needs: 'files',
  run: (self, path, name) => add(self, '$_attachments', [[path, oneLine(name || basename(path), 'a file name')]]),
});

const CONTENTS = {
  subject: 'Sets the subject.',
  text: 'Sets the plain text.',
  html: 'Sets the HTML. Unless there is a `text`, one is made from this.',
};

for (const [part, doc] of Object.entries(CONTENTS)) {
  Message.define(part, {
    doc,
    params: [any(part)],
    run: (self, given, vm) => {
      const text = given instanceof Bytes ? textOfBytes(given.view) : toText(vm, given ?? '');
      edit(self)[`$_${part}`] = part === 'subject' ? oneLine(text, 'the subject') : text;
      return self;
    },
  });
}
