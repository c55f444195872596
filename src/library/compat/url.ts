import { checkLength } from '../../vm/limits';
import type { Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { formatAuthority, partsOf, Url, urlModule, type UrlParts } from '../../stdlib/url';
import { isSimpleScheme } from '../../stdlib/url/parts';
import { standard, Variants } from './variants';

export const variants = new Variants();

const [encode, decode] = [standard(urlModule, 'encode'), standard(urlModule, 'decode')];

// Every percent sign is kept, and the escape of a byte below 16 has one digit.
variants.vary(urlModule, 'encode', (text: string, strict: boolean, vm: Vm) => {
  let length = text.length;
  return text.replace(/[^%]+/g, (piece) => {
    const escaped = display(encode(piece, strict, vm)).replaceAll('%0', '%');
    checkLength('string', (length += escaped.length - piece.length));
    return escaped;
  });
});

// Each escape is a character of its own, not a byte of UTF-8.
variants.vary(urlModule, 'decode', (text: string, vm: Vm) => {
  // Raises for a bad escape.
  decode(text, vm);
  return text.replace(/%(..)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
});

function after(mark: string, part: string): string {
  return part === '' ? '' : mark + part;
}

/** A password with no user is dropped. */
function authorityOf(parts: UrlParts): string {
  return formatAuthority(parts.username === '' ? { ...parts, password: '' } : parts);
}

/** C Blade misreads the URLs that have no host, so those are written in the standard way. */
function varyWriter(name: string, write: (parts: UrlParts, self: Instance) => string): void {
  const writeStandard = standard(Url, name);
  variants.vary(Url, name, (self: Instance, vm: Vm) => {
    const parts = partsOf(self);
    return parts.host === '' ? writeStandard(self, vm) : write(parts, self);
  });
}

// No scheme is supplied, and the fragment comes before the query.
varyWriter('absolute_url', (parts, { $path }) => {
  const [isSimple, path] = [isSimpleScheme(parts.scheme), display($path ?? '')];
  const start = `${parts.scheme}:${isSimple && !parts.hasSlash ? '' : '//'}${authorityOf(parts)}`;
  return start + (isSimple && path === '/' ? '' : path) + after('#', parts.hash) + after('?', parts.query);
});

// Without `has_slash`, nothing parts a scheme such as `https` from the host.
varyWriter('to_string', (parts) => {
  const { scheme, hasSlash, path, query, hash } = parts;
  const joint = hasSlash ? '://' : isSimpleScheme(scheme) ? ':' : '';
  return scheme + joint + authorityOf(parts) + path + after('?', query) + after('#', hash);
});
