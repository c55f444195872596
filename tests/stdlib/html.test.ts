import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { complaint, evaluate, output } from '../support/evaluate';

const run = (code: string, variables: Record<string, unknown> = {}) => evaluate(`import html\n${code}`, variables);
const decode = (page: string, options = {}) => run('html.decode(page, options)', { page, options });
const encode = (nodes: unknown, options = {}) => run('html.encode(nodes, options)', { nodes, options });
const rewrite = (page: string, options = {}) =>
  run('html.encode(html.decode(page, options), options)', { page, options });

const text = (content: unknown) => ({ type: 'text', content });
const element = (name: string, children: unknown[] = [], attributes: Record<string, unknown> = {}) => ({
  type: 'element',
  name,
  attributes: Object.entries(attributes).map(([key, value]) => ({ name: key, value })),
  children,
});

describe('decode', () => {
  test.each([
    ['', []],
    ['<p>Tom &amp; Ann</p>', [element('p', [text('Tom &amp; Ann')])]],
    ['<!DOCTYPE html>', [element('!DOCTYPE', [], { html: null })]],
    ['<b>x</b><!-- note -->', [element('b', [text('x')]), { type: 'comment', content: ' note ' }]],
    [
      `<input checked id = a/b title='"' alt="">`,
      [element('input', [], { checked: null, id: 'a/b', title: '"', alt: '' })],
    ],
    ['<svg viewBox="0"><Path/></SVG>', [element('svg', [element('Path')], { viewBox: '0' })]],
    ['1 < 2 <3 <', [text('1 < 2 <3 <')]],
    ['<script>if (a<b) "<p>"</script>.', [element('script', [text('if (a<b) "<p>"')]), text('.')]],
    ['<textarea><b></textarea>', [element('textarea', [text('<b>')])]],
    ['<template><b>x</b></template>', [element('template', [{ ...text('<b>x</b>'), raw: true }])]],
    ['<b>x<a href="', [element('b', [text('x'), text('<a href="')])]],
  ])('%s', (page, nodes) => expect(decode(page)).toEqual(nodes));

  test.each([
    ['<ul><li>a<li>b</ul>c', '<ul><li>a</li><li>b</li></ul>c'],
    ['<li>a<ol><li>b</ol><li>c', '<li>a<ol><li>b</li></ol></li><li>c</li>'],
    ['<dl><dt>a<dd>b<dt>c</dl>', '<dl><dt>a</dt><dd>b</dd><dt>c</dt></dl>'],
    ['<thead><tr><th>a<tbody><tr><td>b', '<thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td></tr></tbody>'],
    ['<th><table><tr><th>a</table>b', '<th><table><tr><th>a</th></tr></table>b</th>'],
    ['<p>a<p>b<hr>c', '<p>a</p><p>b</p><hr>c'],
    ['<p><ul><li>a</p><li>b</ul>', '<p></p><ul><li>a</li><li>b</li></ul>'],
    ['<a>x</b>y</a>z', '<a>xy</a>z'],
    ['<div>x</>', '<div>x</div>'],
    [`<a title='"'/>`, '<a title="&quot;"></a>'],
    ['<script>a', '<script>a</script>'],
    ['<!-- a', '<!-- a-->'],
  ])('%s is read as %s', (page, expected) => expect(rewrite(page)).toBe(expected));

  test('positions count characters', () => {
    const point = (index: number, line: number, column: number) => ({ index, line, column });
    expect(decode('😀\n😀<p><b>x</p>', { with_position: true })).toMatchObject([
      { position: { start: point(0, 1, 1), end: point(3, 2, 2) } },
      {
        position: { start: point(3, 2, 2), end: point(14, 2, 13) },
        children: [{ position: { start: point(6, 2, 5), end: point(10, 2, 9) } }],
      },
    ]);
  });

  test('options replace the tables for one call, and the tables themselves can be added to', () => {
    expect(rewrite('<icon>a', { void_tags: ['icon'] })).toBe('<icon>a');
    expect(rewrite('<i>a<i>b<u><i>c', { closing_tags: ['i'], tag_ancestors: { i: ['u'] } })).toBe(
      '<i>a</i><i>b<u><i>c</i></u></i>',
    );
    expect(decode('<c++><b></c++>', { childless_tags: ['c++'] })).toMatchObject([{ children: [text('<b>')] }]);
    expect(run("import html.tags; tags.void_tags.append('icon'); html.decode('<icon>a').length()")).toBe(2);
  });
});

describe('a round trip', () => {
  test.each([
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0//EN" "http://www.w3.org/a.dtd">\r\n<html lang="é"></html>',
    '<p onclick="a < b && c">a > b & c &copy; &nbsp < d</p><title>Q & A</title>',
    '<?xml version="1.0"?>\n<item><![CDATA[a > <b>]]></item>',
    '<!--[if IE]><p>old</p><![endif]--><![if !IE]>new<![endif]>',
    '<style>a > b { content: "<&" }</style><script><!-- a("<script>") --></script>',
    '<template><template><b></b></template><i></i></template>',
    '<p><div>as the author nested it</div></p>',
  ])('keeps %j', (page) => expect(rewrite(page)).toBe(page));

  test('of a copy keeps the meaning', () => {
    const page = '<?xml version="1.0"?>\n<a>a > b &amp;</a><template><b></b></template>';
    expect(run('html.encode(html.decode(page).clone())', { page })).toBe(page.replace(' > ', ' &gt; '));
  });

  test('of any jumble of markup gives a page that decodes and encodes again', () => {
    const pieces = '< </ > /> <p> </p> <li> <a b= " \' <!-- --> <! <? <![CDATA[ ]]> <script> </script> <title> & x 😀';
    const pages = fc.sample(fc.string({ unit: fc.constantFrom(...pieces.split(' '), ' ') }), {
      numRuns: 2000,
      seed: 1,
    });
    const code = `def again(page) { return html.encode(html.decode(page, {with_position: true})) }
      pages.filter(@(page) { return again(again(page)).count('😀') != again(page).count('😀') })`;
    expect(run(code, { pages })).toEqual([]);
  });
});

describe('encode', () => {
  test.each([
    [[text('<b> & &amp; "')], '&lt;b&gt; &amp; &amp; "'],
    [
      [element('a', [], { title: '"><b>', width: 3, hidden: null })],
      '<a title="&quot;&gt;&lt;b&gt;" width="3" hidden></a>',
    ],
    [[{ type: 'comment', content: '>a--><b>--!>' }], '<!--&gt;a--&gt;<b>--!&gt;-->'],
    [[element('script', [text('a < b; "<'), text('/SCRIPT>"')])], '<script>a < b; "<\\/SCRIPT>"</script>'],
    [[element('script', [text('"<!--<script>"')])], '<script>"\\u003c!--<script>"</script>'],
    [[element('style', [text('a > b {} </style>')])], '<style>a > b {} <\\/style></style>'],
    [[element('template', [text('<b>')])], '<template>&lt;b&gt;</template>'],
    [[{ ...text('<b>'), raw: true }], '<b>'],
    [[null, [text(1), [{ type: 'element', name: 'BR' }]]], '1<BR>'],
    [null, ''],
  ])('%j', (nodes, expected) => expect(encode(nodes)).toBe(expected));

  test('escapes a decoded text once it is changed, or moved out of where it was harmless', () => {
    expect(run("var nodes = html.decode('a > b'); nodes[0].content += '<i>'; html.encode(nodes)")).toBe(
      'a &gt; b&lt;i&gt;',
    );
    expect(run("html.encode(html.decode('<script><b></script>')[0].children)")).toBe('&lt;b&gt;');
    expect(run("html.encode(html.decode('<') + [{type: 'text', content: 'b'}])")).toBe('&lt;b');
  });

  test('escapes nothing with escape: false, or under compat', () => {
    expect(encode([text('<b>')], { escape: false })).toBe('<b>');
    expect(output("import html; echo html.encode([{type: 'text', content: '<b>'}])", { compat: true })).toBe('<b>');
  });
});

test('html.entities has the tables of HTML5 and HTML 4', () => {
  const code = `import html.entities { * }
    [html5.length(), html5['Zopf;'], html5['zopf;'].length(), html5.amp, name2codepoint.length(),
      name2codepoint.euro, codepoint2name[233], entitydefs.lt]`;
  expect(evaluate(code)).toEqual([2231, 'ℤ', 1, '&', 252, 0x20ac, 'eacute', '<']);
});

test('the deepest tree can still be printed, copied and encoded', () => {
  const code = `var nodes = html.decode('<b x>' * 990, {with_position: true})
    [to_string(nodes).count('element'), html.encode(nodes.clone()).length()]`;
  expect(run(code)).toEqual([990, 990 * 9]);
});

const TOO_DEEP = 'RangeError: elements are nested more than 990 deep, or contain themselves';

test.each([
  ['html.decode(1)', 'TypeError: decode() expects argument 1 as string, number given'],
  ["html.decode('', {void_tags: 'br'})", 'TypeError: void_tags must be a list of tag names'],
  ["html.decode('', {tag_ancestors: {li: 1}})", 'TypeError: tag_ancestors.li must be a list of tag names'],
  ["html.decode('<b>' * 100000)", TOO_DEEP],
  ["var node = {name: 'b'}; node.children = [node]; html.encode([node])", TOO_DEEP],
  ['var nodes = []; nodes.append(nodes); html.encode(nodes)', TOO_DEEP],
  ["html.encode(['text'])", 'TypeError: a node must be a dictionary, not string'],
  ["html.encode([{type: 'element'}])", 'TypeError: the name of an element must be a string, not nil'],
  ["html.encode([{name: 'a href=x'}])", 'ValueError: "a href=x" cannot be the name of an element'],
  ["html.encode([{name: 'a', attributes: {}}])", 'TypeError: the attributes of <a> must be a list'],
  ["html.encode([{name: 'a', attributes: [{name: 'x>'}]}])", 'ValueError: "x>" cannot be the name of an attribute'],
])('%s raises', (code, expected) => expect(complaint(`import html\n${code}`)).toBe(expected));

test.each(['textarea', 'title', 'script', 'style'])('a comment cannot end the %s that it is in', (name) => {
  const nodes = [{ type: 'element', name, children: [{ type: 'comment', content: `</${name}><hr>` }] }];
  expect(evaluate('import html; html.encode(nodes)', { nodes })).toBe(
    `<${name}><!--&lt;/${name}&gt;&lt;hr&gt;--></${name}>`,
  );
});

test.each([
  ['<b>a</', '<b>a&lt;/</b>'],
  ['<b><?a', '<b>&lt;?a</b>'],
  ['<b><![CDATA[a>', '<b>&lt;![CDATA[a&gt;</b>'],
  ['<</i>b>', '&lt;b>'],
])('the unfinished tag in %s does not join what is written after it', (page, written) => {
  expect(evaluate('import html; html.encode(html.decode(page))', { page })).toBe(written);
});

test('an attribute whose name starts with = is not written as the value of the one before', () => {
  expect(evaluate("import html; html.encode(html.decode('<p a/=b></p>'))")).toBe('<p a /=b></p>');
});
