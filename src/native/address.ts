import { koffi, type Pointer } from './koffi';

/** Where the bytes lie. They stay there for as long as they are kept alive. */
export function addressOf(bytes: Uint8Array): Pointer {
  // Asking for the buffer moves a small array out of V8's heap, where the collector would shift it about.
  return koffi().address(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
}
