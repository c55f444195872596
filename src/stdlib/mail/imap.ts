// The methods of Imap.

import { either, list, number, string, type Param } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { textOfBytes } from '../../vm/values/text';
import { encodeUtf8 } from '../../vm/values/utf8';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { optionId } from '../curl/options';
import { isAscii } from './addresses';
import { defineClient, defineGetHandle, handleOf, tryToPart, withLine } from './client';
import { compose, runsOf } from './compose';
import { accepted, ask, IMAP, isAccepted, run, runIn, select, type Command, type Reply } from './imap-commands';
import { nameInPath, spellName, unquoted } from './imap-names';
import { foldersIn, messageIn, selectionIn, statusIn, uidsIn } from './imap-replies';
import { oneLine } from './line';
import { Imap, Message } from './module';

const needs = 'network';
const name = string('name').refusing('name required', 'ArgumentError');
const ids = either(either(number, string), list)('id').refusing('id required', 'ArgumentError');

function optionalText(label: string, position: number): Param<string | undefined> {
  return string(label).optional().refusing(`string expected in argument ${position} (${label})`);
}

function folderAt(path: string | undefined): string | undefined {
  const folder = nameInPath(path ?? '');
  return folder === '' ? undefined : spellName(folder);
}

const INBOX = spellName('INBOX');

function matching(text: string, pattern: RegExp, what: string): string {
  if (pattern.test(oneLine(text, what))) return text;
  throw new Fault('ValueError', `not ${what}: ${text}`);
}

function uidSet(given: Value): string {
  const set = (isList(given) ? given : [given]).map((id) => display(id)).join(',');
  return matching(set, /^[\d*][\d*:,]*$/, 'a UID or a range of them');
}

/** Text outside ASCII may not be quoted, so it is sent by its length. */
function searchFor(query: string): Command {
  if (isAscii(oneLine(query, 'a query'))) return [`UID SEARCH ${query}`];
  const pieces = query.split(/("(?:[^"\\]|\\.)*"|[^ "()]+)/);
  return [
    /^CHARSET /i.test(query) ? 'UID SEARCH ' : 'UID SEARCH CHARSET UTF-8 ',
    ...pieces.map((piece) => (isAscii(piece) ? piece : encodeUtf8(unquoted(piece)))),
  ];
}

/** What libcurl makes of an IMAP URL, on a connection of its own. */
function fetchUrl(vm: Vm, client: Instance, path: string): string {
  const rest = oneLine(path, 'a path').replace(/^\//, '');
  const [origin, handle] = [withLine(vm, client, IMAP, (line) => line.origin), handleOf(client)];
  vm.invoke(handle, 'set_option', optionId('URL'), `${origin}/${rest}`);
  const response = vm.invoke(handle, 'send');
  const body = response instanceof Dict ? response.get('body') : undefined;
  return body instanceof Bytes ? textOfBytes(body.view) : '';
}

function execute(vm: Vm, client: Instance, command: string, path: string | undefined): Reply {
  const selecting = /^(SELECT|EXAMINE) (.*)$/i.exec(command);
  if (selecting === null) return runIn(vm, client, folderAt(path), command);
  const folder = /^\S+$/.test(selecting[2]) ? spellName(selecting[2]) : selecting[2];
  return select(vm, client, folder, selecting[1].toUpperCase() === 'EXAMINE');
}

defineClient(Imap, IMAP);

for (const [method, manner] of Object.entries({ select: '', examine: ', which may not change it' })) {
  Imap.define(method, {
    doc:
      `Makes a folder the one that later calls work in${manner}. Gives its \`flags\`, \`permanent_flags\`, \`mails\`, ` +
      '`recents`, `uid_validity`, `next_uid`, `highest_mod_seq` and `comment`.',
    params: [name],
    needs,
    run: (self, folder, vm) => selectionIn(accepted(select(vm, self, spellName(folder), method === 'examine'))),
  });
}

Imap.define('get_dirs', {
  doc:
    'The folders whose names begin with `path`. Each is a dictionary of `name`, `separator`, `flags`, `path` (the ' +
    'name with slashes) and `is_parent`, which is true of the one that was asked for.',
  params: [optionalText('path', 1)],
  needs,
  run: (self, path, vm) => {
    const parent = nameInPath(path ?? '');
    return foldersIn(accepted(run(vm, self, `LIST ${spellName(parent)} *`)), parent);
  },
});

Imap.define('get_subscribed_dirs', {
  doc: 'The folders that the user subscribes to, as `get_dirs` gives them.',
  needs,
  run: (self, vm) => foldersIn(accepted(run(vm, self, 'LSUB "" *'))),
});

for (const [method, which] of Object.entries({ list: 'folders', lsub: 'subscribed folders' })) {
  Imap.define(method, {
    doc: `The ${which} that match \`name\` and then \`pattern\`, in which \`*\` is any text and \`%\` any within one level.`,
    params: [name, string('pattern').default('%')],
    needs,
    run: (self, folder, pattern, vm) =>
      foldersIn(accepted(run(vm, self, `${method.toUpperCase()} ${spellName(folder)} ${spellName(pattern)}`))),
  });
}

for (const [method, verb] of Object.entries({ create: 'Makes', delete: 'Deletes' })) {
  Imap.define(method, {
    doc: `${verb} a folder, and gives an empty list.`,
    params: [name],
    needs,
    run: (self, folder, vm) => foldersIn(accepted(run(vm, self, `${method.toUpperCase()} ${spellName(folder)}`))),
  });
}

Imap.define('rename', {
  doc: 'Renames a folder, and gives an empty list.',
  params: [string('old_name'), string('new_name')],
  needs,
  run: (self, from, to, vm) => foldersIn(accepted(run(vm, self, `RENAME ${spellName(from)} ${spellName(to)}`))),
});

for (const [method, doc] of Object.entries({ subscribe: 'Adds a folder to', unsubscribe: 'Takes a folder from' })) {
  Imap.define(method, {
    doc: `${doc} the user's subscriptions, and gives true.`,
    params: [name],
    needs,
    run: (self, folder, vm) => isAccepted(run(vm, self, `${method.toUpperCase()} ${spellName(folder)}`)),
  });
}

Imap.define('status', {
  doc:
    'A dictionary of the numbers that `attrs` names, with spaces between: `MESSAGES`, `RECENT`, `UIDNEXT`, ' +
    '`UIDVALIDITY` or `UNSEEN`. False if the server declines.',
  params: [name, string('attrs').refusing('attrs required', 'ArgumentError')],
  needs,
  run: (self, folder, attrs, vm) => {
    const reply = run(vm, self, `STATUS ${spellName(folder)} (${matching(attrs, /^[\w -]+$/, 'a list of names')})`);
    return isAccepted(reply) && statusIn(reply.responses);
  },
});

Imap.define('append', {
  doc: 'Puts a message into a folder, as one that has been read, and gives true.',
  params: [string('folder'), Message.param('message').refusing('instance of Message expected in second argument')],
  needs,
  run: (self, folder, message, vm) => {
    const data = Buffer.concat(runsOf(compose(vm, message, self.$_username).pieces));
    return isAccepted(run(vm, self, `APPEND ${folderAt(folder) ?? INBOX} (\\Seen) `, data));
  },
});

Imap.define('search', {
  doc:
    'The UIDs, as strings, of the messages that match a query in IMAP\'s own terms, such as `UNSEEN FROM "ann"`. ' +
    'The defaults are `NEW` and `INBOX`. Like each call that names a folder, it selects that.',
  params: [optionalText('query', 1), optionalText('folder', 2)],
  needs,
  run: (self, query, folder, vm) =>
    uidsIn(accepted(runIn(vm, self, folderAt(folder) ?? INBOX, ...searchFor(query || 'NEW')))),
});

Imap.define('fetch', {
  doc: 'The whole text of a message, for `mail.parse`, by default from `INBOX`. It counts as read, unless the folder is being examined.',
  params: [
    either(number, string)('uid').default(1).refusing('number expected in argument 1 (uid)'),
    optionalText('path', 2),
  ],
  needs,
  run: (self, uid, path, vm) => {
    const command = `UID FETCH ${matching(display(uid), /^\d+$/, 'a UID')} BODY[]`;
    const text = messageIn(accepted(runIn(vm, self, folderAt(path) ?? INBOX, command)));
    if (text === undefined) throw new Fault('Exception', 'remote file not found', `no message has the UID ${uid}`);
    return text;
  },
});

Imap.define('copy', {
  doc: 'Copies messages from `path`, or else from the selected folder, and gives true. `id` is a UID, a list, or a range such as `2:5`.',
  params: [ids, string('destination').refusing('destination required', 'Exception'), optionalText('path', 3)],
  needs,
  run: (self, id, destination, path, vm) =>
    isAccepted(runIn(vm, self, folderAt(path), `UID COPY ${uidSet(id)} ${spellName(destination)}`)),
});

Imap.define('store', {
  doc:
    'Sets (`FLAGS`), adds (`+FLAGS`) or removes (`-FLAGS`) flags such as `\\Seen` or `\\Deleted` in the selected ' +
    'folder, and gives true. `id` is as for `copy`.',
  params: [
    ids,
    string('command').refusing('invalid command', 'Exception'),
    string('flags').refusing('flags required', 'ArgumentError'),
  ],
  needs,
  run: (self, id, command, flags, vm) => {
    if (!/^[+-]?FLAGS(\.SILENT)?$/i.test(command)) throw new Fault('Exception', 'invalid command');
    const names = matching(flags.replace(/^\((.*)\)$/, '$1'), /^[^(){"]*$/, 'a list of flags');
    return isAccepted(runIn(vm, self, undefined, `UID STORE ${uidSet(id)} ${command.toUpperCase()} (${names})`));
  },
});

Imap.define('expunge', {
  doc: 'Removes the messages that are flagged `\\Deleted` from `path`, or else from the selected folder, and gives true.',
  params: [optionalText('path', 1)],
  needs,
  run: (self, path, vm) => isAccepted(runIn(vm, self, folderAt(path), 'EXPUNGE')),
});

const IN_SELECTED = {
  check: 'Has the server save the selected folder, and gives true.',
  close: 'Leaves the selected folder and gives true. Unless it was only being examined, this expunges it.',
};

for (const [method, doc] of Object.entries(IN_SELECTED))
  Imap.define(method, { doc, needs, run: (self, vm) => isAccepted(runIn(vm, self, undefined, method.toUpperCase())) });

Imap.define('exec', {
  doc:
    'Sends a command of one line in the folder `path`, or else in the selected one, and gives what the server says ' +
    'before its verdict. Without a command, `path` is that of an IMAP URL, such as `/INBOX/;UID=1/;SECTION=TEXT`.',
  params: [optionalText('command', 1), optionalText('path', 2)],
  needs,
  run: (self, command, path, vm) =>
    command
      ? accepted(execute(vm, self, command, path))
          .flat()
          .join('')
      : fetchUrl(vm, self, path ?? ''),
});

Imap.define('quit', {
  doc: 'Ends the session. A later call begins another.',
  needs,
  run: (self, vm) => {
    edit(self).$_selected = null;
    tryToPart(vm, self, (line) => void ask(line, ['LOGOUT']));
  },
});

defineGetHandle(Imap);
