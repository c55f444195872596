// The text that stands in for a mail's HTML, for readers that show none.

import type * as htmlEntities from './entities';

const UNSHOWN = /<(style|script)\b[^]*?(?:<\/\1\s*>|$)|<!--[^]*?(?:-->|$)/gi;
const LINE_END = /<br ?\/?>|<\/(?:p|div|h[1-6]|li|tr)>(?![\r\n]|$)/gi;

export function textOfHtml(html: string): string {
  const text = html
    .replace(UNSHOWN, '')
    .replace(LINE_END, '\n')
    .replace(/<[^<>]+>/g, '');
  return text.includes('&') ? (require('./entities') as typeof htmlEntities).decodeHTML(text) : text;
}
