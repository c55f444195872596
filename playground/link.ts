// A program in a link's fragment, which no server is sent: its UTF-8, deflated, in URL-safe base 64.

const PREFIX = '#code=';

const through = (data: BlobPart, stream: CompressionStream | DecompressionStream): Response =>
  new Response(new Blob([data]).stream().pipeThrough(stream));

export async function fragmentOf(code: string): Promise<string> {
  const bytes = new Uint8Array(await through(code, new CompressionStream('deflate')).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return PREFIX + digits.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** `undefined` if it holds no program. Rejects if the program is damaged. */
export async function programIn(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const digits = fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/');
  const bytes = Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
  return through(bytes, new DecompressionStream('deflate')).text();
}
