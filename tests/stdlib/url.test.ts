import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import net from 'node:net';
import { decodeLeniently, encodeComponent } from '../../src/stdlib/url';
import { complaint, evaluate, output } from '../support/evaluate';
import { bladeFunction, SEEDED } from '../support/properties';

const withUrl = <Result>(code: string) => bladeFunction<Result>(`import url\nvar f = ${code}\nf`);
const encode = withUrl<string>('url.encode');
const decode = withUrl<string>('url.decode');
const parts = withUrl(`@(text, strict) {
  var u = url.parse(text, strict)
  return [u.scheme, u.username, u.password, u.host, u.port, u.path, u.query, u.hash]
}`);
const rewritten = withUrl('@(text, strict) { return url.parse(text, strict).to_string() }');
const _ = null;

describe('parse', () => {
  test.each([
    // As in C Blade.
    ['https://example.com:9000', ['https', _, _, 'example.com', '9000', '', _, _]],
    ['http://a.test/', ['http', _, _, 'a.test', _, '/', _, _]],
    ['http://a.test?x=1', ['http', _, _, 'a.test', _, '/', 'x=1', _]],
    ['http://a.test/p#b?c', ['http', _, _, 'a.test', _, '/p', _, 'b?c']],
    ['HTTP://A.test/B c', ['HTTP', _, _, 'A.test', _, '/B c', _, _]],
    ['http://u@a.test/p', ['http', 'u', _, 'a.test', _, '/p', _, _]],
    ['a.test/x?y#z', ['', _, _, 'a.test', _, '/x', 'y', 'z']],
    ['localhost:8080/x', ['', _, _, 'localhost', '8080', '/x', _, _]],
    ['/x/y?a=1', ['', _, _, '', _, '/x/y', 'a=1', _]],
    ['mailto:a@b.test?subject=x', ['mailto', 'a', _, 'b.test', _, '/', 'subject=x', _]],
    ['tel:+1-23;ext=4', ['tel', _, _, '+1-23', _, ';ext=4', _, _]],
    ['', ['', _, _, '', _, '', _, _]],
    // C Blade loses or misplaces a part of each of these.
    ['http://u:1@2@a.test:81/p', ['http', 'u', '1@2', 'a.test', '81', '/p', _, _]],
    ['u:p@a.test', ['', 'u', 'p', 'a.test', _, '', _, _]],
    ['http://[::1]:80/x', ['http', _, _, '::1', '80', '/x', _, _]],
    ['http://a.test//x', ['http', _, _, 'a.test', _, '//x', _, _]],
    ['file:///etc/hosts', ['file', _, _, '', _, '/etc/hosts', _, _]],
    ['http://é.test/😀', ['http', _, _, 'é.test', _, '/😀', _, _]],
    ['/go?to=http://a.test/', ['', _, _, '', _, '/go', 'to=http://a.test/', _]],
    ['//a.test/x', ['', _, _, 'a.test', _, '/x', _, _]],
    ['../a:b', ['', _, _, '', _, '../a:b', _, _]],
    ['#top', ['', _, _, '', _, '/', _, 'top']],
    ['telegram.test', ['', _, _, 'telegram.test', _, '', _, _]],
    // C Blade refuses a scheme with no authority.
    ['urn:isbn:123?=q#f', ['urn', _, _, '', _, 'isbn:123', '=q', 'f']],
    ['news:1a@b.test', ['news', _, _, '', _, '1a@b.test', _, _]],
    ['sip:ada@b.test:5060', ['sip', _, _, '', _, 'ada@b.test:5060', _, _]],
    ['data:text/plain;base64,QQ==', ['data', _, _, '', _, 'text/plain;base64,QQ==', _, _]],
    ['magnet:?xt=urn:btih:1', ['magnet', _, _, '', _, '/', 'xt=urn:btih:1', _]],
    ['file:/etc/hosts', ['file', _, _, '', _, '/etc/hosts', _, _]],
    ['org.app.x:/done', ['org.app.x', _, _, '', _, '/done', _, _]],
    ['isbn:0140449132', ['isbn', _, _, '', _, '0140449132', _, _]],
    ['news:119/x', ['', _, _, 'news', '119', '/x', _, _]],
  ])('%s', (text, expected) => {
    expect(parts(` ${text}\n`)).toEqual(expected);
    expect(rewritten(text)).toBe(text);
  });

  test.each([
    ['1http://h', 'invalid scheme at index 0'],
    ['http:/h', 'expected // at index 4'],
    ['Note: no address', 'expected // at index 4'],
    ['localhost:808080', 'invalid port at index 10'],
    ['a.test:8o/x', 'invalid port at index 7'],
    ['http://', 'missing host at index 7'],
    ['http://😀 b/', 'invalid character in host at index 8'],
    ['http://h:8o/', 'invalid port at index 9'],
    ['http://h:65536', 'invalid port at index 9'],
    ['http://[::g]/', 'invalid IPv6 address at index 7'],
  ])('refuses %s unless it is not strict', (text, message) => {
    expect(complaint(`import url\nurl.parse('${text}')`)).toBe(`UrlMalformedException: ${message}`);
    expect(rewritten(text, false)).toBe(text);
  });

  test('counts the index in the text as given, and raises a class that programs can test for', () => {
    const code = `import url
      catch { url.parse('  http://h:x') } as e
      echo [instance_of(e, url.UrlMalformedException), e.message]`;
    expect(output(code)).toBe('[true, invalid port at index 11]');
  });

  test('agrees with WHATWG on the parts of ordinary URLs, and writes them back', () => {
    const urls = fc.webUrl({ withQueryParameters: true, withFragments: true, authoritySettings: { withPort: true } });
    const property = fc.property(urls, (given) => {
      const { href, protocol, hostname, port, pathname, search, hash } = new URL(given.replace(/[?#]+(?=#|$)/g, ''));
      const optional = [search.slice(1) || _, hash.slice(1) || _];
      expect(parts(href)).toEqual([protocol.slice(0, -1), _, _, hostname, port || _, pathname, ...optional]);
      expect(rewritten(href)).toBe(href);
    });
    fc.assert(property, SEEDED);
  });

  test('takes any text at all, and says where it is malformed', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'ab1.:/?#@[]% é'), maxLength: 16 });
    const property = fc.property(noise, (text) => {
      const lenient = parts(text, false);
      try {
        expect(parts(text)).toEqual(lenient);
      } catch (error) {
        expect(error).toMatchObject({
          type: 'UrlMalformedException',
          message: expect.stringMatching(/ at index \d+$/),
        });
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe('Url', () => {
  test.each([
    ["url.Url('https', 'a.test', 9000).absolute_url()", 'https://a.test:9000'],
    ["url.Url('https', 'a.test', nil, 'x', 'q', 'h').to_string()", 'https://a.test/x?q#h'],
    ["url.parse('http://a.test/x?q#h').absolute_url()", 'http://a.test/x?q#h'],
    ["url.parse('mailto:a@b.test?x').absolute_url()", 'mailto:a@b.test?x'],
    ["url.parse('/x?q').absolute_url()", '/x?q'],
    ["url.parse('http://u@[::1]:80').authority()", 'u@[::1]:80'],
    ["url.parse('mailto:a@b.test').authority()", ''],
    ["var u = url.parse('http://a.test?q'); u.port = 81; u.path = '/p'; u.to_string()", 'http://a.test:81/p?q'],
    ["var u = url.parse('http://a.test'); u.clone().host = 'b'; u.host", 'a.test'],
    ["var u = url.parse('http://a.test?q'); [u.has_slash, u.empty_path]", [true, true]],
    ["import url { Url }\nclass Link < Url { to_string() { return 'mine' } }\nto_string(Link())", '<Url href=mine>'],
    ["import json\njson.decode(json.encode(url.parse('a.test:1'))).port", '1'],
  ])('%s', (code, expected) => {
    expect(evaluate(`import url\n${code}`)).toEqual(expected);
  });

  test('refuses a port that is not whole', () => {
    expect(complaint("import url\nurl.Url('a', 'b', 1.5)")).toMatch(/argument 3 as string or integer/);
  });

  const kinds = withUrl("@(host) { var u = url.Url('http', host); return [u.host_is_ipv4(), u.host_is_ipv6()] }");

  test('knows addresses as Node does', () => {
    const nearMisses = fc.array(fc.constantFrom('1', '01', '256', 'ff', '12345', '.', ':', '::', '1.2.3.4', '1:2:3:'));
    const hosts = fc.oneof(
      fc.ipV4(),
      fc.ipV6(),
      nearMisses.map((pieces) => pieces.join('')),
    );
    const property = fc.property(hosts, (host) => {
      expect(kinds(host)).toEqual([net.isIPv4(host), net.isIPv6(host)]);
    });
    fc.assert(property, SEEDED);
  });
});

describe('percent-encoding', () => {
  const PUNCTUATION = ' !"#$&\'()*+,-./:;<=>?@[\\]^_`{|}~';

  test('keeps the characters that C Blade keeps', () => {
    expect(encode(PUNCTUATION)).toBe('+%21%22#$&%27()*%2B,-./:;%3C%3D%3E%3F@%5B%5C%5D%5E_%60%7B%7C%7D~');
    expect(encode(PUNCTUATION, true)).toBe('%20%21%22#$&%27()*%2B,-./:;%3C=%3E?@%5B%5C%5D%5E_%60%7B%7C%7D~');
  });

  test('writes two digits, keeps escapes, and escapes any other percent sign', () => {
    expect(encode('\n%41 100%')).toBe('%0A%41+100%25');
  });

  test('decodes bytes that are not UTF-8 without loss', () => {
    expect(output("import url\necho url.decode('%e9%00').to_bytes()")).toBe('(e9 0)');
    expect(encode(decode('%e9'))).toBe('%E9');
  });

  test.each(['é%', 'é%4', 'é%zz'])('refuses %s', (text) => {
    expect(complaint(`import url\nurl.decode('${text}')`)).toBe(
      'UrlMalformedException: bad encoding: % without two hexadecimal digits at index 1',
    );
    expect(decodeLeniently(text)).toBe(text);
  });

  test('round-trips any text', () => {
    const property = fc.property(fc.string({ unit: fc.oneof(fc.string({ unit: 'binary' }), fc.string()) }), (text) => {
      expect(decode(encodeURIComponent(text))).toBe(text);
      expect(decodeURIComponent(encodeComponent(text))).toBe(text);
      fc.pre(!/%[\da-f]{2}/i.test(text));
      expect(decode(encode(text, true))).toBe(text);
      expect(decode(encode(text).replaceAll('+', ' '))).toBe(text);
    });
    fc.assert(property, SEEDED);
  });
});
