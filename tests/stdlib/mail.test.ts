import { describe, expect, test } from '@jest/globals';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { BLADE, blade, NODE, ON_WORKERS, script, start } from '../support/command';
import { complaint, evaluate, output } from '../support/evaluate';
import { CA, hasDovecot, startSmtp, useDovecot } from '../support/mail-servers';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const hasPython = spawnSync('python3', ['-V']).status === 0;
const isUnix = process.platform !== 'win32';

const PRELUDE = `import mail
  def attempt(action) {
    catch { echo action() } as e
    if e echo e.message
  }
  def note(subject) { return mail.message().from('ann@blade.test').to('bob@blade.test').subject(subject).text('Hello') }
`;

const options = (port: number, more: object = {}) => JSON.stringify({ host: '127.0.0.1', port, ca_cert: CA, ...more });

async function linesOf(code: string, files: Record<string, string | Uint8Array> = {}, env = {}) {
  const { stdout, stderr } = await blade(['main.b'], { cwd: scratch({ ...files, 'main.b': PRELUDE + code }), env });
  expect(stderr).toBe('');
  return stdout.trimEnd().split('\n');
}

/** As Python's own `email` package reads it. */
function readWithPython(text: string) {
  const program = `import email, email.policy, json, sys
m = email.message_from_bytes(sys.stdin.buffer.read(), policy=email.policy.default)
print(json.dumps({
  'headers': {name: str(value) for name, value in m.items()},
  'texts': [m.get_body([kind]).get_content().replace('\\r\\n', '\\n') for kind in ['plain', 'html']],
  'files': [[a.get_filename(), a.get_content_type(), a.get_payload(decode=True).hex()] for a in m.iter_attachments()],
  'defects': [str(d) for part in m.walk() for d in part.defects],
}))`;
  return JSON.parse(spawnSync('python3', ['-c', program], { input: text, encoding: 'utf8' }).stdout);
}

describe('SMTP', () => {
  (hasPython ? test : test.skip)('any text and any file arrive intact, and Bcc stays hidden', async () => {
    const { port, deliveries } = await startSmtp();
    const data = Buffer.from(Uint8Array.from({ length: 70_000 }, (_, index) => index * 7));
    const [subject, text] = ['Grüße 😀 '.repeat(12).trim(), `.\n.. é \n${'x'.repeat(2000)}\n.\nQUIT`];
    const lines = await linesOf(
      `var message = mail.message().from('Zoë Å <zoe@blade.test>').to(['"Doe, John" <john@blade.test>', 'a@bücher.test'])
      message.cc('c@blade.test').bcc('hidden@blade.test').header({Bcc: 'hidden2@blade.test', 'X-Note': 'naïve'})
      message.reply_to('Bé <b@blade.test>').subject('${subject}').text(file('text').read()).html('<p>é</p>')
      message.attachment('a/data.png').attachment('b/data.png').attachment('a/data.png', 'Übersicht "1" ${'é'.repeat(60)}.pdf')
      echo mail.smtp(${options(port, { username: 'zoe', password: 'secret' })}).add_message(message).send()`,
      { text, 'a/data.png': data, 'b/data.png': '' },
    );
    expect(lines).toEqual(['250']);
    const [{ text: sent, ...envelope }] = deliveries;
    const to = ['john@blade.test', 'a@bücher.test', 'c@blade.test', 'hidden@blade.test', 'hidden2@blade.test'];
    expect(envelope).toEqual({ from: 'zoe@blade.test', to, isSecure: true, user: 'zoe' });
    expect(sent).not.toMatch(/hidden|^Bcc|[^\r\n\t -~]|^.{100}/im);
    expect(readWithPython(sent)).toEqual({
      headers: expect.objectContaining({
        From: 'Zoë Å <zoe@blade.test>',
        To: '"Doe, John" <john@blade.test>, a@xn--bcher-kva.test',
        Cc: 'c@blade.test',
        'Reply-To': 'Bé <b@blade.test>',
        Subject: subject,
        'X-Note': 'naïve',
      }),
      texts: [text, '<p>é</p>'],
      files: [
        ['data.png', 'image/png', data.toString('hex')],
        ['data.png', 'image/png', ''],
        [`Übersicht "1" ${'é'.repeat(60)}.pdf`, 'application/pdf', data.toString('hex')],
      ],
      defects: [],
    });
  });

  linuxTest('a refusal names the address, and what had been sent', async () => {
    const { port, deliveries } = await startSmtp();
    const lines = await linesOf(`def smtp() { return mail.smtp(${options(port)}) }
      attempt(@{ return smtp().add_message(note('a')).add_message(note('b').text('.\\n.x')).send() })
      attempt(@{ return smtp().add_message(note('c')).add_message(note('d').cc('nobody@blade.test')).send() })
      attempt(@{ return smtp().add_message(note('e').attachment('missing')).send() })
      attempt(@{ return smtp().add_message(mail.message()).send() })
      attempt(@{ return mail.smtp(${options(port, { username: 'a', password: 'wrong' })}).add_message(note('f')).send() })
      echo [smtp().send(), smtp().test_connection(), smtp().verify('bob@blade.test')]`);
    expect(lines).toEqual([
      '[250, 250]',
      'the server refused the recipient <nobody@blade.test>: 550 no such user (the first 1 of 2 messages were sent)',
      'file "missing" not found',
      'the mail has no recipient',
      'login denied',
      '[[], true, true]',
    ]);
    expect(deliveries.map(({ text }) => /^Subject: (.*)/m.exec(text)?.[1])).toEqual(['a', 'b', 'c']);
    expect(deliveries[1].text).toMatch(/\r\n\r\n\.\r\n\.x\r\n$/);
  });

  test.each([true, false])(
    'a refused recipient stops the whole mail, with hidePIPELINING %s',
    async (hidePIPELINING) => {
      const { port, deliveries } = await startSmtp({ hidePIPELINING });
      const lines =
        await linesOf(`def send(message) { return mail.smtp(${options(port, { tls: false })}).add_message(message).send() }
      attempt(@{ return send(mail.message().from('ann@blade.test').to('nobody@blade.test')) })
      attempt(@{ return send(note('a').cc(['nobody@blade.test', 'c@blade.test'])) })
      echo send(note('b').bcc(to_list(0..120).map(@(n) => 'reader\${n}@blade.test')))`);
      const refused = 'the server refused the recipient <nobody@blade.test>: 550 no such user';
      expect(lines).toEqual([refused, refused, '250']);
      expect(deliveries.map(({ to }) => to.length)).toEqual([121]);
    },
  );

  (hasPython ? test : test.skip)('what a program gives in its own form keeps its meaning', async () => {
    const { port, deliveries } = await startSmtp();
    const [subject, sizes] = [`a${' '.repeat(200)}b`, [1, 56, 57, 58, 114, 115]];
    const html = '<style>p {}</style><p>&lt;b&gt;</p><p>caf&eacute;</p>';
    const files = Object.fromEntries(sizes.map((size) => [`f${size}`, randomBytes(size)]));
    await linesOf(
      `var message = mail.message().from('=?UTF-8?B?Wm/Dqw==?= <zoe@blade.test>').bcc('a@blade.test').subject('${subject}')
      message.header(['To: undisclosed-recipients:;', 'Content-Type: text/html']).html('${html}'.to_bytes())
      for size in [${sizes.join()}] message.attachment('f' + size)
      mail.smtp(${options(port, { tls: 0 })}).add_message(message).send()`,
      files,
    );
    expect(deliveries[0].text).toContain('From: =?UTF-8?B?Wm/Dqw==?= <zoe@blade.test>\r\n');
    expect(deliveries[0].text).not.toMatch(/\n[ \t]+\r/);
    expect(readWithPython(deliveries[0].text)).toEqual({
      headers: expect.objectContaining({ To: 'undisclosed-recipients:;', Subject: subject }),
      texts: ['<b>\ncafé', html],
      files: Object.entries(files).map(([name, data]) => [name, 'application/octet-stream', data.toString('hex')]),
      defects: [],
    });
  });

  linuxTest('certificates and names are verified unless the options say not', async () => {
    const servers = [await startSmtp({ secure: true }), await startSmtp()];
    const plain = await startSmtp({ disabledCommands: ['STARTTLS'] });
    const send = (port: number, more: object) =>
      `attempt(@{ return mail.smtp(${options(port, more)}).add_message(note('a')).send() })\n`;
    const cases = [{ ca_cert: '' }, { host: 'localhost' }, { host: 'localhost', ca_cert: '', verify_peer: false }];
    const code = servers.flatMap(({ port }) => cases.map((more) => send(port, more))).join('');
    const refused = ['peer failed verification', 'peer failed verification', '250'];
    expect(await linesOf(code + send(plain.port, { tls: 2 }) + send(plain.port, {}))).toEqual([
      ...refused,
      ...refused,
      'use ssl failed',
      '250',
    ]);
    const secured = [...servers, plain].map(({ deliveries }) => deliveries.map(({ isSecure }) => isSecure));
    expect(secured).toEqual([[true], [true], [false]]);
  });

  test('a server that falls silent costs the timeout, and Ctrl-C ends the wait', async () => {
    const { port } = await startSmtp({ onMailFrom: () => undefined });
    const send = (timeout: number) => `mail.smtp(${options(port, { tls: 0, timeout })}).add_message(note('a')).send()`;
    const running = start(NODE, [BLADE, 'main.b'], {
      cwd: scratch({ 'main.b': `${PRELUDE}attempt(@{ return ${send(400)} })\n${send(0)}` }),
    });
    expect(await running.printed('\n')).toBe('operation timed out\n');
    running.child.kill('SIGINT');
    expect((await running.ended).status).not.toBe('SIGKILL');
  });

  linuxTest('through an HTTP proxy', async () => {
    const { port, deliveries } = await startSmtp({ secure: true });
    const requests: string[] = [];
    const proxy = net.createServer((client) =>
      client.once('data', (request) => {
        requests.push(String(request).split('\r\n')[0]);
        client.on('error', () => undefined).write('HTTP/1.1 200 OK\r\n\r\n');
        client.pipe(net.connect(port, '127.0.0.1').on('error', () => undefined)).pipe(client);
      }),
    );
    await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
    const more = { proxy: `http://127.0.0.1:${(proxy.address() as net.AddressInfo).port}` };
    const code = `echo mail.smtp(${options(port, more)}).add_message(note('a')).send()`;
    expect(await linesOf(code, {}, { no_proxy: undefined, NO_PROXY: undefined })).toEqual(['250']);
    expect([requests, deliveries.length]).toEqual([[`CONNECT 127.0.0.1:${port} HTTP/1.1`], 1]);
  });
});

describe('bad input', () => {
  const BROKEN = "'a@blade.test\\r\\nBcc: b@blade.test'";

  test.each([
    ...['from', 'to', 'cc', 'bcc', 'reply_to', 'subject'].map((method) => `mail.message().${method}(${BROKEN})`),
    `mail.message().header('X-A: ' + ${BROKEN})`,
    `mail.message().header({'X-A': ${BROKEN}})`,
    "mail.message().header(['X-A: a\\n\\n b'])",
    `mail.message().attachment('a', ${BROKEN})`,
    ...['host', 'username', 'password'].map((name) => `mail.pop3({${name}: ${BROKEN}})`),
    `mail.smtp(LOCAL).verify(${BROKEN})`,
    ...['select', 'create', 'search', 'exec', 'fetch', 'expunge'].map((name) => `mail.imap(LOCAL).${name}(${BROKEN})`),
    "mail.imap(LOCAL).fetch(1, 'INBOX%0D%0Ab2 LOGOUT')",
    `mail.imap(LOCAL).store(1, '+FLAGS', ${BROKEN})`,
    `mail.pop3(LOCAL).exec('TOP', ${BROKEN})`,
  ])('a line break is refused: %s', async (code) => {
    const listener = net.createServer().listen(0, '127.0.0.1');
    await once(listener, 'listening');
    const local = options((listener.address() as net.AddressInfo).port, { timeout: 100 });
    const message = complaint(`import mail\n${code.replace('LOCAL', local)}`);
    listener.close();
    expect(message).toMatch(/^ValueError: .* cannot contain a line break/);
  });

  test.each([
    ["mail.message().to('a@b c@d')", 'ValueError: not a mail address: a@b c@d'],
    ...['ann lee@b', 'Ann <ann lee@b>', 'Ann <a@b> Bob <c@d>', '<a@b> c@d'].map((text) => [
      `mail.message().to('${text}')`,
      `ValueError: not a mail address: ${text}`,
    ]),
    ['mail.smtp({port: 25.5})', 'ValueError: the option port must be a whole number, not 25.5'],
    ['mail.message().to([1])', 'TypeError: an address must be a string, not number'],
    ["mail.message().from('a@b').from('c@d')", 'Exception: from() can only be called once.'],
    ["mail.message().header('no colon')", "ValueError: a header is written as 'Name: value', not 'no colon'"],
    ["mail.smtp({host: 'a@b/c'})", 'ValueError: the option host must be a name or an address, not a@b/c'],
    ['mail.smtp({port: 70000})', 'ValueError: the option port must be a number from 1 to 65535, not 70000'],
    ["mail.smtp({verify_peer: 'no'})", 'TypeError: the option verify_peer must be a bool or number, not string'],
    ['mail.imap([])', 'TypeError: dictionary expected as argument to constructor'],
  ])('%s', (code, expected) => expect(complaint(`import mail\n${code}`)).toBe(expected));

  test('parsing needs no permission, a client the network, and an attachment files', () => {
    expect(output("import mail\necho mail.parse('A: b').headers", { allow: [] })).toBe('{A: b}');
    expect(complaint('import mail\nmail.imap()', { allow: [] })).toContain("'network' permission");
    expect(complaint("import mail\nmail.message().attachment('a')", { allow: ['network'] })).toContain("'files'");
  });
});

(hasDovecot && isUnix ? describe : describe.skip)('with Dovecot', () => {
  const ports = useDovecot();
  const login = (port: number, username: string, more = {}) => options(port, { username, password: 'secret', ...more });
  const filled = (user: string) => `var imap = mail.imap(${login(ports.imap, user)})
    for subject in ['one', 'twö', 'three'] imap.append('INBOX', note(subject).text('.\\n' + subject))\n`;

  test('folders, of any name', async () => {
    const lines = await linesOf(`var imap = mail.imap(${login(ports.imaps, 'folders', { tls: 3 })})
      def names(folders) { return folders.map(@(folder) => folder.path).sort() }
      for name in ['Entwürfe.R&D 😀', '"quoted"', 'a "b" \\\\c'] imap.create(name)
      echo names(imap.list('', '*'))
      echo imap.get_dirs('/quoted')
      echo [imap.subscribe('quoted'), names(imap.get_subscribed_dirs()), imap.unsubscribe('quoted'), imap.lsub('', '*')]
      echo [imap.rename('quoted', 'new'), imap.delete('a "b" \\\\c'), names(imap.list(''))]
      echo [imap.status('Entw&APw-rfe.R&-D &2D3eAA-', 'MESSAGES UIDNEXT'), imap.status('none', 'MESSAGES')]
      attempt(@{ return imap.select('none') })`);
    expect(lines).toEqual([
      '[Entwürfe, Entwürfe/R&D 😀, INBOX, a "b" \\c, quoted]',
      '[{name: quoted, separator: ., flags: [HasNoChildren], path: quoted, is_parent: true}]',
      '[true, [quoted], true, []]',
      '[[], [], [Entwürfe, INBOX, new]]',
      '[{MESSAGES: 0, UIDNEXT: 1}, false]',
      expect.stringMatching(/^the server refused SELECT: Mailbox doesn't exist: none/),
    ]);
  });

  test('messages go by their UIDs, and a refusal or a lost connection keeps the folder selected', async () => {
    const lines = await linesOf(`${filled('messages')}
      imap.create('Kept')
      var inbox = imap.select('INBOX')
      echo [inbox.mails, inbox.next_uid, inbox.flags]
      echo [imap.copy(1, 'none'), imap.store(1, '+flags', '\\\\Deleted'), imap.expunge(), imap.search('ALL')]
      echo [imap.search('SUBJECT "twö"'), imap.search('SUBJECT none')]
      var second = mail.parse(imap.fetch('2'), true)
      echo [second.headers.Subject, second.body['text/plain'] == '.\\ntwö']
      echo imap.exec(nil, '/INBOX/;UID=3/;SECTION=HEADER.FIELDS%20(SUBJECT)').trim()
      attempt(@{ return imap.exec('IDLE') })
      echo [imap.copy([2, 3], 'Kept'), imap.check(), imap.close(), imap.search('ALL', 'Kept')]
      echo imap.exec('FETCH 1 BODY[TEXT]', '/Kept').index_of('tw=C3=B6') > 0
      echo [imap.append('none', note('a')), imap.examine('Kept').comment]
      attempt(@{ return imap.fetch(9) })
      imap.quit()`);
    expect(lines).toEqual([
      '[3, 4, [Answered, Flagged, Deleted, Seen, Draft]]',
      '[false, true, true, [2, 3]]',
      '[[2], []]',
      '[twö, true]',
      'Subject: three',
      'IDLE needs more than one line, which cannot be sent',
      '[true, true, true, [1, 2]]',
      'true',
      '[false, Read-only mailbox.]',
      'remote file not found',
    ]);
  });

  test('a folder that is being examined stays unread, however INBOX is spelt', async () => {
    const lines = await linesOf(`${filled('examining')}
      imap.select('INBOX')
      imap.store(1, '-FLAGS', '\\\\Seen')
      imap.examine('Inbox')
      imap.fetch(1)
      echo imap.search('UNSEEN')`);
    expect(lines).toEqual(['[1]']);
  });

  test('POP3 deletes at quit, and not at a refusal', async () => {
    const lines = await linesOf(`${filled('pop')}
      var pop = mail.pop3(${login(ports.pop3, 'pop')}), all = pop.list()
      echo [all.map(@(row) => row.uid), pop.stat().size == all.reduce(@(sum, row) => sum + row.size, 0)]
      echo [pop.retr(1) == imap.fetch(1), pop.list(1) == pop.retr(1), pop.top(3, 1).ends_with('\\r\\n\\r\\n.\\r\\n')]
      pop.delete(1)
      attempt(@{ return pop.retr(9) })
      echo [pop.stat().count, pop.rset(), pop.noop(), pop.stat().count]
      var id = pop.uid_list()[2].id
      pop.delete('/2')
      pop.quit()
      echo mail.pop3(${login(ports.pop3s, 'pop', { tls: 3 })}).uid_list()[1] == {uid: 2, id}
      echo mail.pop3(${login(ports.pop3, 'empty')}).list()
      attempt(@{ return mail.pop3(${login(ports.pop3, 'pop', { ca_cert: '' })}).stat() })
      attempt(@{ return mail.imap(${login(ports.imap, 'pop', { ca_cert: '' })}).get_dirs() })`);
    expect(lines).toEqual([
      '[[1, 2, 3], true]',
      '[true, true, true]',
      "the server refused RETR: There's no message 9.",
      '[2, , , 3]',
      'true',
      '[]',
      'peer failed verification',
      'peer failed verification',
    ]);
  });

  test('POP3 says so if the connection is lost with deletions still to do', async () => {
    // Dovecot hangs up after many bad commands.
    const lines = await linesOf(`${filled('lost')}
      var pop = mail.pop3(${login(ports.pop3, 'lost')})
      pop.delete(1)
      for _ in 0..30 {
        catch { pop.exec('NONSENSE') } as e
        if e.message.ends_with('deleted') echo e.message
      }
      echo pop.stat().count`);
    expect(lines).toEqual(['the connection was lost before quit(), so no message has been deleted', '3']);
  });

  test('a subclass works in another thread, in the same folder', async () => {
    const { stdout, stderr } = await script(
      `${PRELUDE}import thread\nimport mail.imap { Imap }\n${filled('threads')}
      class Reader < Imap { count() { return self.exec('SEARCH ALL').trim() } }
      var reader = Reader(${login(ports.imap, 'threads')})
      reader.select('INBOX')
      thread.start(@(_, reader) { echo reader.count() }, [reader]).await()`,
      { env: ON_WORKERS },
    );
    expect([stdout, stderr]).toEqual(['* SEARCH 1 2 3\n', '']);
  });
});

describe('parse', () => {
  const parse = (text: string, decodes = false) =>
    JSON.parse(String(evaluate('import mail\nimport json\njson.encode(mail.parse(text, decodes))', { text, decodes })));

  const NESTED = `Subject: =?ISO-8859-1?Q?caf=E9?=
\t=?UTF-8?B?IPCf?= =?UTF-8?B?mIA=?= ok
content-type: Multipart/Mixed;
 boundary="a (b)+"

preamble
--a (b)+
Content-Type: multipart/alternative; boundary="a (b)+2"

--a (b)+2
Content-Type: text/plain; charset=windows-1252
Content-Transfer-Encoding: quoted-printable

5 =80 a=
b
--a (b)+2
Content-Type: text/html

<p>x</p>
--a (b)+2--
--a (b)+
Content-Type: text/plain
Content-Disposition: attachment; filename*=utf-8''..%2F%C3%A9.txt
Content-Transfer-Encoding: base64

AP8=
--a (b)+--
epilogue`;

  test.each(['\n', '\r\n', '\r'])('leaves all as it came, with the line end %j', (end) => {
    expect(parse(NESTED.replaceAll('\n', end))).toEqual({
      headers: {
        Subject: '=?ISO-8859-1?Q?caf=E9?=\n\t=?UTF-8?B?IPCf?= =?UTF-8?B?mIA=?= ok',
        'content-type': 'Multipart/Mixed;\n boundary="a (b)+"',
      },
      body: { 'text/plain': '5 =80 a=\nb', 'text/html': '<p>x</p>' },
      attachments: [{ headers: expect.objectContaining({ 'Content-Type': 'text/plain' }), content: 'AP8=' }],
    });
  });

  test('decodes when asked', () => {
    const code = `import mail\nvar m = mail.parse(text, true), a = m.attachments[0]
      [m.headers.Subject, m.body['text/plain'], a.name(), a.content.to_list()]`;
    expect(evaluate(code, { text: NESTED })).toEqual(['café 😀 ok', '5 € ab', 'é.txt', [0, 255]]);
  });

  test("an attachment's name has no drive", () => {
    expect(evaluate("import mail\nmail.Attachment({'Content-Type': 'a/b; name=\"C:a.txt\"'}).name()")).toBe('a.txt');
  });

  test.each([
    ['', {}, { 'text/plain': '' }],
    ['just text\n\nmore', {}, { 'text/plain': 'just text\n\nmore' }],
    ['Content-Type: text/html\n\n<b>', { 'Content-Type': 'text/html' }, { 'text/html': '<b>', 'text/plain': '<b>' }],
    ['From a@b Thu Jan  1 00:00:00 1970\nA:1\nB:\n\nx', { A: '1', B: '' }, { 'text/plain': 'x' }],
    [
      'Content-Type: multipart/mixed; boundary=b\n\n--b\n\none\n--b\n\ncut',
      expect.anything(),
      { 'text/plain': 'one\n\ncut' },
    ],
  ])('%j', (text, headers, body) => expect(parse(text)).toEqual({ headers, body, attachments: [] }));

  test('refuses parts that are nested without end', () => {
    const level = (_: unknown, n: number) => `Content-Type: multipart/mixed; boundary=b${n}\n\n--b${n}\n`;
    expect(() => parse(Array.from({ length: 5000 }, level).join(''))).toThrow('nested more than 100 deep');
  });
});
