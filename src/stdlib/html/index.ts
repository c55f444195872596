import { decodeHTML } from 'entities/decode';
import { UNNAMED_FILE } from '../../lexer/source';
import { any, dict, string } from '../../vm/declare/params';
import { replaceThroughout } from '../../vm/values/long-text';
import { admit, rejoin } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import { replayable } from '../../vm/waiting/callbacks';
import { escapeAnywhere } from './escapes';
import { NodeReader } from './from-values';
import { escapesByDefault, html, tagRulesOf, tags } from './module';
import { parseHtml } from './parse';
import { nodeAsValue } from './to-values';
import { writeHtml } from './write';

export { html, tags };
export { entities } from './entities';

/** It ends before an `&`, and so never inside a reference. */
const STRETCH = /[^]{1,4096}[^&]*/g;

const options = dict('options').optional();

html.define('decode', {
  doc:
    'The nodes of a page or of a part of one. Tags and attributes are read as a browser reads them, but no element ' +
    'is added. An end tag closes whatever is still open inside its element, and is dropped if there is no ' +
    'such element. With the option `with_position`, each node has a `position`, whose `start` and `end` each have ' +
    'an `index`, from 0, and a `line` and a `column`, from 1.',
  params: [string('str'), options],
  example: [
    "html.decode('<a href=/home>Home</a>')",
    '[{type: element, name: a, attributes: [{name: href, value: /home}], children: [{type: text, content: Home}]}]',
  ],
  run: (text, options, vm) => {
    const source = isTruthy(options?.get('with_position')) ? { file: UNNAMED_FILE, text } : undefined;
    return parseHtml(text, tagRulesOf(vm, options)).map((node) => nodeAsValue(node, source));
  },
});

html.define('encode', {
  doc:
    'The nodes as HTML. Texts and attribute values are escaped, except for the character references in them; what ' +
    '`decode` gave, and has not been changed, keeps its spelling. The content of a comment, a `script` or a `style` ' +
    'cannot end it, and a name that would be misread raises. The option `escape: false`, an addition of blade-ts, ' +
    'writes all content as it is.',
  params: [any('nodes'), options],
  example: [
    "var nodes = html.decode('<p>Hi</p>'); nodes[0].children[0].content = '<Ann> &copy;'; html.encode(nodes)",
    '<p>&lt;Ann&gt; &copy;</p>',
  ],
  run: (nodes, options, vm) => {
    const reader = new NodeReader(vm, isTruthy(options?.get('escape') ?? escapesByDefault(vm)));
    return replayable(vm, () => rejoin(writeHtml(reader.read(nodes), tagRulesOf(vm, options))), undefined);
  },
});

html.define('escape', {
  doc: 'The text with a character reference for each `&`, `<`, `>` and quote.',
  isAddition: true,
  params: [string('text')],
  example: ["html.escape('1 < 2 &amp;')", '1 &lt; 2 &amp;amp;'],
  run: (text) => escapeAnywhere(text),
});

html.define('unescape', {
  doc: 'The text with each character reference replaced by what it stands for.',
  isAddition: true,
  params: [string('text')],
  example: ["html.unescape('caf&eacute; &#8364;2')", 'café €2'],
  run: (text) => admit(replaceThroughout(text, STRETCH, (stretch) => decodeHTML(stretch))),
});
