import { describe, expect, test } from '@jest/globals';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { makeCertificate } from '../support/certificate';
import { BLADE, NODE, ON_WORKERS, start } from '../support/command';
import { complaint, evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const [own, other] = [makeCertificate(), makeCertificate()];
const FILES = { 'cert.pem': own.cert, 'key.pem': own.key, 'other.pem': other.cert + other.key };
const folder = scratch(FILES);
const hasOpenssl = spawnSync('openssl', ['version']).stdout?.includes('OpenSSL 3');

const PRELUDE = `import ssl
  import socket
  def attempt(action) {
    catch { echo action() } as e
    if e echo e.message
  }
  def trusting(pem) {
    var context = ssl.TLSClientContext()
    context.set_verify_locations(pem or 'cert.pem')
    return context
  }
  def connected(port, context) {
    var client = ssl.TLSSocket(nil, context or trusting())
    client.connect('127.0.0.1', port)
    return client
  }
  def listening() {
    var server = ssl.TLSSocket()
    server.get_context().load_certs('cert.pem', file('key.pem'))
    server.bind(0)
    server.listen()
    return server
  }
`;

function launch(code: string, env = {}) {
  return start(NODE, [BLADE, 'main.b'], { cwd: scratch({ ...FILES, 'main.b': PRELUDE + code }), env });
}

async function linesOf(running: ReturnType<typeof launch>) {
  const { stdout, stderr } = await running.ended;
  expect(stderr).toBe('');
  return stdout.trimEnd().split(/\r?\n/);
}

async function serve(onConnection: (socket: tls.TLSSocket) => void) {
  const server = tls.createServer({ ...own, allowHalfOpen: true }, (socket) =>
    onConnection(socket.on('error', () => undefined)),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return (server.address() as net.AddressInfo).port;
}

const portOf = async (running: ReturnType<typeof launch>) => parseInt(await running.printed('\n'));
const dial = (port: number, more = {}) => tls.connect({ port, host: '127.0.0.1', ca: own.cert, ...more });

(hasOpenssl ? describe : describe.skip).each(['-tls1_2', '-tls1_3'])('with openssl %s', (version) => {
  test('s_server, which wants a certificate of the client', async () => {
    const args = ['-accept', '127.0.0.1:0', '-cert', 'cert.pem', '-key', 'key.pem', '-rev', '-naccept', '1', version];
    const verifying = ['-Verify', '1', '-verify_return_error', '-CAfile', 'other.pem'];
    const server = start('openssl', ['s_server', ...args, ...verifying], { cwd: folder });
    const port = /:(\d+)/.exec(await server.printed('ACCEPT 127.0.0.1:'))?.[1];
    const client = launch(`var context = trusting()
      context.load_certs('other.pem')
      var client = connected(${port}, context)
      echo client.send('stressed\\n')
      echo client.receive().trim()
      client.close()
      var cert = client.get_ssl().get_peer_certificate()
      echo [cert.subject_name, cert.serial_number, cert.algorithm, cert.extensions, cert.not_after.unix_time() > time()]`);
    expect(await linesOf(client)).toEqual([
      '9',
      'desserts',
      '[/CN=blade.test, 1, ecdsa-with-SHA256, {subjectAltName: DNS:blade.test, IP Address:127.0.0.1}, true]',
    ]);
    expect((await server.ended).status).toBe(0);
  });

  test('s_client', async () => {
    const server = launch(`var server = listening()
      echo server.port
      var peer = server.accept()
      peer.send(peer.read(5).upper())
      peer.close()`);
    const args = ['-connect', `127.0.0.1:${await portOf(server)}`, '-CAfile', 'cert.pem', '-verify_return_error'];
    const client = start('openssl', ['s_client', ...args, '-quiet', version], { cwd: folder });
    client.child.stdin.end('hello');
    expect(await client.ended).toMatchObject({ stdout: 'HELLO', status: 0 });
  });
});

// Its folder has two authorities of one name, and which of them OpenSSL tries depends on the system.
linuxTest('a client checks the certificate and the name, unless it is told not to', async () => {
  const port = await serve((socket) => socket.end(String(socket.servername)));
  const code = `def greeting(context, name) {
      var client = ssl.TLSSocket(nil, context)
      if name client.get_ssl().set_tlsext_host_name(name)
      attempt(@{ return client.connect('127.0.0.1', ${port}) and client.receive() })
      return client
    }
    echo greeting().is_closed
    greeting(trusting('other.pem'))
    greeting(trusting(), 'wrong.test')
    greeting(trusting('.'), 'blade.test')
    for settings in [[ssl.SSL_VERIFY_NONE], [ssl.SSL_VERIFY_PEER, true]] {
      var context = ssl.TLSContext()
      context.set_verify(settings[0], settings.length() > 1)
      greeting(context, 'wrong.test')
    }
    var plain = socket.Socket(), end = ssl.SSL(trusting())
    plain.connect('localhost', ${port})
    end.set_fd(plain.id)
    attempt(@{ return end.connect() })`;
  const failed = 'SSL Error: certificate verify failed: ';
  expect(await linesOf(launch(code))).toEqual([
    `${failed}self-signed certificate`,
    'true',
    expect.stringContaining(failed),
    `${failed}hostname mismatch`,
    'blade.test',
    'wrong.test',
    'wrong.test',
    `${failed}hostname mismatch`,
  ]);
  const extra = { NODE_EXTRA_CA_CERTS: path.join(folder, 'cert.pem') };
  expect(await linesOf(launch(`echo ssl.socket().connect('127.0.0.1', ${port})`, extra))).toEqual(['true']);
});

test('an anonymous cipher does not get a server past the check', async () => {
  const ciphers = 'AECDH-AES128-SHA:@SECLEVEL=0';
  const server = tls.createServer({ ciphers, maxVersion: 'TLSv1.2' }, (socket) => socket.on('error', () => undefined));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = server.address() as net.AddressInfo;
  const code = `var context = trusting()
    context.set_ciphers('${ciphers}')
    attempt(@{ return connected(${port}, context).is_connected })
    context.set_verify(ssl.SSL_VERIFY_NONE)
    attempt(@{ return connected(${port}, context).is_connected })`;
  expect(await linesOf(launch(code))).toEqual(['SSL Error: the server showed no certificate', 'true']);
});

test('a server can insist on a trusted certificate, or take any', async () => {
  const server = launch(`var server = listening(), context = server.get_context()
    context.set_verify_locations('other.pem')
    echo server.port
    for is_lenient in [false, false, false, true] {
      context.set_verify(ssl.SSL_VERIFY_PEER | ssl.SSL_VERIFY_FAIL_IF_NO_PEER_CERT, is_lenient)
      var peer = server.accept(), end = peer.get_ssl()
      echo end.accept() ? end.get_peer_certificate().issuer_name : end.error()
      peer.close()
    }`);
  const port = await portOf(server);
  for (const identity of [{}, own, other, own])
    await new Promise((resolve) => dial(port, identity).resume().on('error', resolve).on('close', resolve));
  expect((await linesOf(server)).slice(1)).toEqual([
    'peer did not return a certificate',
    expect.stringContaining('certificate verify failed'),
    '/CN=blade.test',
    '/CN=blade.test',
  ]);
});

test('megabytes of any bytes come back from a thread that was handed the connection', async () => {
  const code = `import thread
    var server = listening()
    echo server.port
    var peer = server.accept()
    peer.send(peer.receive(1))
    thread.start(@(_, peer) {
      var text
      while text = peer.receive() peer.send(text)
      peer.close()
    }, [peer]).await()
    echo peer`;
  const server = launch(code, ON_WORKERS);
  const data = Buffer.from(Uint8Array.from({ length: 3_000_000 }, (_, index) => (index * index) % 251));
  const pieces = await dial(await portOf(server), { allowHalfOpen: true })
    .end(data)
    .toArray();
  expect(Buffer.concat(pieces).equals(data)).toBe(true);
  expect((await linesOf(server))[1]).toBe('<TLSSocket closed: true, listening: false, connected: false, bound: false>');
});

test('one thread reads while another writes, from the handshake on', async () => {
  const code = `import thread
    var server = listening()
    echo server.port
    var peer = server.accept()
    var reader = thread.start(@(_, peer) { echo peer.read(4) }, [peer])
    peer.send('ping')
    reader.await()
    peer.close()`;
  const server = launch(code, ON_WORKERS);
  const client = dial(await portOf(server));
  expect(String((await once(client, 'data'))[0])).toBe('ping');
  client.end('pong');
  expect((await linesOf(server))[1]).toBe('pong');
});

test('a short read loses nothing, a timeout leaves the connection open, and one can listen after shutdown', async () => {
  const port = await serve((socket) => {
    socket.once('data', () => socket.write('abcdef')).on('end', () => socket.end('bye'));
  });
  const code = `var client = connected(${port})
    client.set_option(socket.SO_RCVTIMEO, 20)
    echo [client.receive(), client.get_ssl().read()]
    client.set_option(socket.SO_RCVTIMEO, 0)
    echo [client.receive(0), client.read(0)]
    client.send('go'.to_bytes())
    echo [client.receive(2), client.read(3), client.receive(), client.shutdown(), client.receive(), client.receive()]
    client.get_ssl().free()
    client.get_ssl().free()
    attempt(@{ return client.send('x') })`;
  expect(await linesOf(launch(code))).toEqual([
    '[, ]',
    '[, ]',
    '[ab, cde, f, true, bye, ]',
    'SSL Error: the connection has been closed',
  ]);
});

test('a peer that is silent, or speaks no TLS, gives an error, and a time limit ends a wait', () => {
  const pair = `import ssl\nimport socket
    var server = socket.Socket(), plain = socket.Socket()
    server.bind(0)
    server.listen()\n`;
  const connect = (timeout: number) => `${pair}ssl.TLSSocket().connect('127.0.0.1', server.port, ${timeout})`;
  expect(complaint(connect(100))).toBe('Exception: SSL Error: the handshake timed out');
  expect(complaint(connect(0), { timeLimitMs: 500 })).toMatch(/^TimeLimit/);
  const greeted = `${pair}plain.connect('127.0.0.1', server.port)
    server.accept().send('220 hello\\r\\n')
    ssl.TLSSocket(plain).get_ssl().connect()`;
  expect(complaint(greeted)).toMatch(/^Exception: SSL Error: (wrong version number|packet length too long)/);
});

test('chains of BIOs connect and accept', async () => {
  const server = launch(`var accepting = ssl.AcceptedBIO(), context = ssl.TLSServerContext()
    context.load_certs('cert.pem', 'key.pem')
    accepting.set_accept_tname('127.0.0.1:0')
    accepting.do_accept()
    echo accepting.get_accept_port()
    for word in ['one', 'two'] {
      accepting.do_accept()
      var bio = ssl.SSLBIO()
      bio.set_ssl(ssl.SSL(context))
      bio.push(accepting.pop()).write(word)
      bio.free()
    }
    accepting.do_accept()
    accepting.write('plain')
    accepting.free()`);
  const client = launch(`def chain() {
      var bio = ssl.BIO(ssl.BIO_f_ssl)
      bio.set_ssl(ssl.SSL(trusting()))
      bio.push(ssl.ConnectBIO()).set_conn_hostname('127.0.0.1:${await portOf(server)}')
      return bio
    }
    var first = chain(), second = chain()
    echo [first.do_connect(), first.read(), first.should_retry(), first.error(), second.read(), chain().pop().read()]`);
  expect(await linesOf(client)).toEqual(['[1, one, false, 0, two, plain]']);
  await linesOf(server);
});

test('load_certs takes PEM however it was saved, and refuses a key that does not fit', () => {
  const both = own.cert + own.key;
  const saved = scratch({
    windows: `\ufeff${both.replaceAll('\n', '\r\n')}`,
    powershell: Buffer.from(`\ufeff${both}`, 'utf16le'),
    mixed: own.cert + other.key,
    keyless: own.cert,
  });
  const paths = ['windows', 'powershell', 'mixed', 'keyless', '.'].map((name) => path.join(saved, name));
  const code = 'import ssl\npaths.map(@(path) => ssl.TLSContext().load_certs(path))';
  expect(evaluate(code, { paths })).toEqual([true, true, false, false, false]);
});

test.each([
  ['ssl.SSLContext(ssl.BIO_f_ssl)', 'TypeError: SSL method expected'],
  ['ssl.TLSSocket(1)', 'TypeError: instance of Socket expected in first argument'],
  ['ssl.TLSContext().set_verify(99)', 'ValueError: expected SSL_VERIFY_* flags'],
  ["ssl.TLSContext().set_verify_locations('missing.pem')", 'Exception: No such file or directory'],
  ["ssl.TLSContext().set_verify_locations('package.json')", 'ValueError: there is no PEM certificate in package.json'],
  ['ssl.SSL(ssl.TLSContext()).read()', 'Exception: SSL Error: there is no connection'],
  ["ssl.TLSSocket().send('a')", 'Exception: SSL Error: the handshake has not begun'],
  [
    'ssl.TLSSocket(nil, ssl.TLSServerContext()).get_ssl().connect()',
    'Exception: SSL Error: a client cannot use a context for servers',
  ],
  ['var bio = ssl.SSLBIO()\nbio.push(bio)', 'ValueError: that BIO is in the chain already'],
  ["ssl.ConnectBIO().set_conn_port('a')", 'ValueError: not a port: a'],
])('%s', (code, expected) => expect(complaint(`import ssl\n${code}`)).toBe(expected));

test("it needs the network, files for certificates, and ffi for a descriptor that is not the program's", () => {
  expect(complaint('import ssl.socket { TLSSocket }', { allow: [] })).toContain("'network' permission");
  const allow = ['network'] as const;
  expect(complaint("import ssl\nssl.TLSContext().load_certs('a')", { allow })).toContain("'files' permission");
  expect(complaint('import ssl\nssl.SSL(ssl.TLSContext()).set_fd(1)', { allow })).toContain("'ffi' permission");
});
