import { bool, either, paramKind, string } from '../../vm/declare/params';
import { toText } from '../../vm/operators';
import { edit, fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { decodeUrl, encodeUrl } from './escapes';
import { urlModule } from './module';
import { formatAuthority, formatUrl, isIpv4, isIpv6, isSimpleScheme, parseUrl, type UrlParts } from './parts';

export { decodeLeniently, decodeUrl, encodeComponent, encodeUrl } from './escapes';
export { urlModule, UrlMalformedException } from './module';
export { formatAuthority, formatUrl, parseUrl, type UrlParts } from './parts';

/** In the order of the constructor's parameters. */
const FIELDS = {
  scheme: null,
  host: null,
  port: null,
  path: '/',
  query: null,
  hash: null,
  username: null,
  password: null,
  has_slash: false,
  empty_path: false,
};
const FIELD_NAMES = Object.keys(FIELDS);

export const Url = urlModule.defineClass('Url', {
  doc:
    "A URL's parts, in fields named like the constructor's parameters. `has_slash` tells whether `//` came before " +
    'the host, and `empty_path` that the path `/` was implied.',
  fields: FIELDS,
});

/** What the fields of a `Url` hold now. A program may have put anything there. */
export function partsOf(url: Instance): UrlParts {
  const text = (value: Value): string => display(value ?? '');
  return {
    scheme: text(url.$scheme),
    username: text(url.$username),
    password: text(url.$password),
    host: text(url.$host),
    port: text(url.$port),
    path: url.$empty_path === true && url.$path === '/' ? '' : text(url.$path),
    query: text(url.$query),
    hash: text(url.$hash),
    hasSlash: url.$has_slash === true,
  };
}

export function urlOf(vm: Vm, parts: UrlParts): Instance {
  const { scheme, host, port, path, query, hash, username, password, hasSlash } = parts;
  const emptyPath = path === '' && (query !== '' || hash !== '');
  const optional = [query, hash, username, password].map((part) => part || null);
  return vm.construct(Url, scheme, host, port || null, emptyPath ? '/' : path, ...optional, hasSlash, emptyPath);
}

const integer = paramKind('integer', (value): value is number => Number.isInteger(value));

const LINK = "url.parse('https://ada:pw@example.com:8443/a?b=1#c')";

Url.defineConstructor({
  doc: 'Makes a URL from its parts. Omitted ones are nil, and a port is kept as a string.',
  params: [
    string('scheme').optional(),
    string('host').optional(),
    either(string, integer)('port').optional(),
    string('path').optional(),
    string('query').optional(),
    string('hash').optional(),
    string('username').optional(),
    string('password').optional(),
    bool('has_slash').optional(),
    bool('empty_path').optional(),
  ],
  example: ["url.Url('https', 'example.com', 9000)", '<Url href=https://example.com:9000>'],
  run: (self, ...given) => {
    FIELD_NAMES.forEach((name, index) => {
      const part = given[index] as Value;
      edit(self)[fieldKey(name)] = typeof part === 'number' ? display(part) : (part ?? null);
    });
  },
});

Url.define('clone', {
  doc: 'A new `Url` with the same parts.',
  gives: 'url.Url',
  example: [`${LINK}.clone().port`, '8443'],
  run: (self, vm) => vm.construct(Url, ...FIELD_NAMES.map((name) => self[fieldKey(name)] ?? null)),
});

Url.define('authority', {
  doc: 'The user, host and port. `mailto` and `tel` URLs have none.',
  example: [`${LINK}.authority()`, 'ada:pw@example.com:8443'],
  run: (self) => {
    const parts = partsOf(self);
    return isSimpleScheme(parts.scheme) ? '' : formatAuthority(parts);
  },
});

Url.define('host_is_ipv4', {
  doc: 'Whether the host is an IPv4 address.',
  example: ["url.parse('http://127.0.0.1/').host_is_ipv4()", 'true'],
  run: (self) => isIpv4(partsOf(self).host),
});

Url.define('host_is_ipv6', {
  doc: 'Whether the host is an IPv6 address.',
  example: ["url.parse('http://[::1]:80/').host_is_ipv6()", 'true'],
  run: (self) => isIpv6(partsOf(self).host),
});

Url.define('absolute_url', {
  doc: 'The URL with what was implied written out: the scheme `http` before a host, and the path `/` before a query.',
  example: ["url.parse('example.com?b=1').absolute_url()", 'http://example.com/?b=1'],
  run: (self) => {
    const parts = partsOf(self);
    if (parts.host === '') return formatUrl(parts);
    const path = display(self.$path ?? '');
    const isImplied = path === '/' && isSimpleScheme(parts.scheme);
    return formatUrl({ ...parts, scheme: parts.scheme || 'http', path: isImplied ? '' : path });
  },
});

Url.define('to_string', {
  doc: 'The URL as it was written.',
  example: ["url.parse('example.com?b=1').to_string()", 'example.com?b=1'],
  run: (self) => formatUrl(partsOf(self)),
});

Url.define('@to_string', {
  doc: 'Shows the URL.',
  example: ["url.parse('mailto:ada@example.com')", '<Url href=mailto:ada@example.com>'],
  run: (self, vm) => `<Url href=${toText(vm, vm.invoke(self, 'to_string'))}>`,
});

Url.define('@to_json', {
  doc: 'A dictionary of the fields.',
  run: (self) => Dict.from(FIELD_NAMES.map((name) => [name, self[fieldKey(name)]])),
});

urlModule.define('encode', {
  doc:
    'Percent-encodes all but letters, digits, `;/:@&$,#*-_.~()` and the escapes that the text already has. ' +
    'A space becomes `+`; with `strict` it becomes `%20`, and `=` and `?` are kept too.',
  params: [string('url'), bool('strict').default(false)],
  example: ["[url.encode('a b=é'), url.encode('a b=é', true)]", '[a+b%3D%C3%A9, a%20b=%C3%A9]'],
  run: (text, strict) => encodeUrl(text, strict),
});

urlModule.define('decode', {
  doc: 'Decodes percent escapes as UTF-8. A `+` stays; in a form, replace it with a space first.',
  params: [string('url')],
  example: ["url.decode('caf%C3%A9%20au+lait')", 'café au+lait'],
  run: (text, vm) => decodeUrl(vm, text),
});

urlModule.define('parse', {
  doc:
    'Reads a URL into a `Url`. Text with no scheme starts with a host, unless it starts with `/`, `./` or `../`. ' +
    'What follows a scheme with no `//`, as in `urn:isbn:123`, is the path, though `mailto` and `tel` have a host, ' +
    'and `host:80` and `user:password@host` are no schemes. If `strict` is false, nothing is refused.',
  params: [string('url'), bool('strict').default(true)],
  gives: 'url.Url',
  example: [`var u = ${LINK}; [u.scheme, u.host, u.port, u.path, u.query]`, '[https, example.com, 8443, /a, b=1]'],
  run: (text, strict, vm) => urlOf(vm, parseUrl(vm, text, strict)),
});
