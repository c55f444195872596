import { string } from '../vm/declare/params';
import { ModuleSpec } from '../vm/declare/specs';
import { checkLength } from '../vm/limits';
import { Bytes } from '../vm/values/bytes';
import { binary, bufferOf, viewOf } from '../system/binary';

export const base64Module = new ModuleSpec('base64', {
  doc: 'Binary data as text, in the standard Base64 alphabet of RFC 4648, with padding.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

/** Node's decoder skips what it does not understand, so the text is checked first. */
function isBase64(text: string): boolean {
  const end = text.search(/[^A-Za-z\d+/]/);
  return text.length % 4 === 0 && (end < 0 || ['=', '=='].includes(text.slice(end)));
}

base64Module.define('encode', {
  doc: 'Encodes bytes, or the UTF-8 of a string, on one line.',
  params: [binary('data')],
  example: ["base64.encode('Blade'.to_bytes())", 'QmxhZGU='],
  run: (data) => {
    const view = viewOf(data);
    checkLength('string', Math.ceil(view.length / 3) * 4);
    return bufferOf(view).toString('base64');
  },
});

base64Module.define('decode', {
  doc: 'The bytes that the text encodes. Nil if it lacks its padding or has any other character, even a line break.',
  params: [string('data')],
  example: ["[base64.decode('QmxhZGU=').to_string(), base64.decode('Q?')]", '[Blade, nil]'],
  run: (text) => {
    if (!isBase64(text)) return null;
    const data = Bytes.zeros(Buffer.byteLength(text, 'base64'));
    bufferOf(data.view).write(text, 'base64');
    return data;
  },
});
