import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { Blade, type BladeOptions } from '../../src';
import { blade, ON_WORKERS, script } from '../support/command';
import { complaint, evaluate, failure, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const PRELUDE = `import template
  var tpl = template()
  var data = {
    name: 'Ann', none: nil, age: 30, no: false, tags: ['a', 'b'], user: {id: 7, 1: 'one'}, three: 0..3,
    odd: '<b a="1">\\'&amp;', braces: '{{ name }} {! year !}', link: ' Java\\tScript:go()', lines: '<\\n>',
  }
  tpl.register_function('year', @{ return 2020 })
`;

const run = (code: string, variables = {}, options: BladeOptions = {}) => evaluate(PRELUDE + code, variables, options);
const render = (source: string, setUp = '') => run(`${setUp}\ntpl.render_string(source, data)`, { source });
const fails = (code: string, options?: BladeOptions) => complaint(PRELUDE + code, options);

test.each([
  [' <p id="{{name}}">{{ user.id }} {{ user.1 }} {{ tags.-1 }} {{ name.0 }}</p>\n', '<p id="Ann">7 one b A</p>'],
  ['{{ none }} {{ user.age }} {{ tags }} [{{ missing.key|length }}]', 'nil nil [a, b] []'],
  ['{! year !} {! unknown !} %{{ name }} %{! year !}', '2020 {! unknown !} {{ name }} {! year !}'],
  ['a\r\n<!-- b -->\r\nc', 'a\r\nc'],
  ['<script>a("<!--")</script>{{ name }}', '<script>a("<!--")</script>Ann'],
  ['<a id={{ name }} x-if=name>b</a>', '<a id="Ann">b</a>'],
  ['{{ a + b }} {{ name | upper }}', '{{ a + b }} {{ name | upper }}'],
  ['a<!-- {{ name }} -->\n\nb<i <!-- c --> id=d></i><!-- e', 'ab<i id="d"></i>'],
  [
    '<i x-if="name">a</i><i x-if="missing">b</i><i x-not="no">c</i><i x-if="age" x-not="name">d</i>',
    '<i>a</i><i>c</i>',
  ],
  [`<i x-if="name|is='Ann'">a</i><i x-if="missing|length">b</i>`, '<i>a</i>'],
  [
    '<i x-for="tags" x-key="k" x-value="name" id="{{ k }}">{{ name }}</i>{{ name }}',
    '<i id="0">a</i><i id="1">b</i>Ann',
  ],
  ['<i x-for="user" x-key="k">{{ k }}</i><br x-for="three"><hr x-for="none">', '<i>id</i><i>1</i><br><br><br>'],
  ['<p x-for="tags" x-value="t"><br x-for="tags" x-value="u" x-if="t|is=tags.1"></p>', '<p></p><p><br><br></p>'],
  [
    '<template><input x-if="name" required value="{{ age }}"/></template>',
    '<template><input required value="30"></template>',
  ],
  ['{{ name|upper|reverse|lower }} {{ tags|first }}{{ three|last }} {{ three|length }}', 'nna a2 3'],
  ['{{ no|is=false }} {{ none|not=nil }} {{ tags|empty }} {{ none|empty }}', 'true false false true'],
  ["{{ none|alt=30 }} {{ missing|upper|alt='a|b=c'|title }} {{ no|alt=user.id }}", '30 A|b=c 7'],
  [`<i id="{{ tags|join=", " }}">{{ name|lpad=5 }}|{{ name|rpad='4' }}|</i>`, '<i id="a, b">  Ann|Ann |</i>'],
  ['{{ tags|string|url_encode }} {{ user|json }}', '%5Ba,+b%5D {"id":7,"1":"one"}'],
])('%j', (source, expected) => expect(render(source)).toBe(expected));

test.each([
  ['x-for="age"', 'in "age" at <source>[2,1]'],
  ['x-if="tags.5"', 'in "tags.5" at <source>[2,1]; the length is 2'],
])('any fault in %s has its place', (directive, hint) => {
  expect(failure(`${PRELUDE}tpl.render_string('a\\n<b ${directive}></b>', data)`).hint).toBe(hint);
});

describe('escaping', () => {
  const IN_SCRIPT = String.raw`\u003cb a\u003d\u00221\u0022\u003e\u0027\u0026amp;`;

  test.each([
    ['a & b > {{ odd }}', `a & b > &lt;b a="1"&gt;'&amp;amp;`],
    ["<i id='{{ odd }}' title={{odd|length}}></i>", `<i id="&lt;b a=&quot;1&quot;&gt;'&amp;amp;" title="15"></i>`],
    ["<script>if (1<{{ age }}) '{{ odd }}'</script>", `<script>if (1<30) '${IN_SCRIPT}'</script>`],
    [`<br onclick="f('{{ odd }}')">`, `<br onclick="f('${IN_SCRIPT}')">`],
    ['<script>{{ odd|json }}</script>', String.raw`<script>"\u003cb a=\"1\"\u003e\u0027\u0026amp;"</script>`],
    ['<br onclick="f({{ tags|json }})">', '<br onclick="f([&quot;a&quot;,&quot;b&quot;])">'],
    ['<style>{{ lines }}</style>', String.raw`<style>\3c \a \3e </style>`],
    ['<iframe srcdoc="{{ lines }}"></iframe>', '<iframe srcdoc="&amp;lt;\n&amp;gt;"></iframe>'],
    ['<link href="{{ link }}">', '<link href="about:invalid">'],
    [
      '<link href="{{ link|raw }}"><link href="javascript:f({{ age }})">',
      '<link href=" Java\tScript:go()"><link href="javascript:f(30)">',
    ],
    ['<{{ name }}>', '&lt;Ann>'],
    ['<i x-if="name">{{ braces }}</i>', '<i>{{ name }} {! year !}</i>'],
    ['{{ lines|line_breaks }}', '&lt;<br/>&gt;'],
    ['{{ lines|raw|trim }} {{ none|raw|alt=lines }}', '<\n> &lt;\n&gt;'],
    ["{{ none|alt='<i>&mdash;</i>' }}", '<i>&mdash;</i>'],
  ])('%j', (source, expected) => expect(render(source)).toBe(expected));

  test("a function's result is escaped unless it is registered as giving markup", () => {
    const setUp = (flag: boolean) => `tpl.register_function('rule', @{ return '<hr>' }, ${flag})`;
    expect(render('{{ name|rule }}{! rule !}', setUp(false))).toBe('&lt;hr&gt;&lt;hr&gt;');
    expect(render('{{ name|rule }}{! rule !}', setUp(true))).toBe('<hr><hr>');
  });

  test('is off after set_escape(false), and under compat', () => {
    expect(render('{{ lines }}', 'tpl.set_escape(false)')).toBe('<\n>');
    expect(run("tpl.render_string('{{ lines }}', data)", {}, { compat: true })).toBe('<\n>');
  });
});

describe('a custom element', () => {
  test.each([
    ['\'<a id="${node.attributes[0].value}"></a>\'', '<a id="a"></a><a id="b"></a>'],
    ["{type: 'element', name: 'b', children: node.children}", '<b>a & Ann</b><b>b & Ann</b>'],
    ["{type: 'text', content: '<${node.position.start.column}>'}", '&lt;1&gt;&lt;1&gt;'],
    ['node', '<card id="a">a & Ann</card><card id="b">b & Ann</card>'],
    ['nil', ''],
  ])('that gives %s', (result, expected) => {
    const setUp = `tpl.register_element('card', @(owner, node) { assert owner == tpl; return ${result} })`;
    expect(render('<card x-for="tags" x-value="t" id="{{ t }}">{{ t }} & {{ name }}</card>', setUp)).toBe(expected);
  });

  test('can be made void through html.void_tags, even after the same text was rendered', () => {
    const setUp = "tpl.render_string(source); import html; html.void_tags.append('icon')";
    expect(render('<icon>a', setUp)).toBe('<icon>a');
  });
});

describe('files', () => {
  const root = scratch({
    'page.html': '<h1><include x-path="parts/name"></h1><include path="parts/name.html" x-if="no" />',
    'parts/name.html': '\ufeff{{ name }}\n',
    'parts.html': 'not the folder',
    'note.wire': '<include path="sign" />',
    'sign.wire': 'wire',
    'wide.html': Buffer.from('\ufeffé {{ name }}', 'utf16le'),
    'latin.html': Buffer.from('é', 'latin1'),
    'tree.html': '<ul><li x-for="node.below" x-value="node">{{ node.id }}<include path="tree" x-if="node.below"></ul>',
    'loop.html': '<include path="loop"><include path="loop">',
    'wrong.html': '\n<!-- one\ntwo -->\n<p>\n  {{ name|uper }}',
  });
  const inRoot = `tpl.set_root(${JSON.stringify(root)})\n`;

  test.each([
    ["tpl.render('page', data)", '<h1>Ann</h1>'],
    ["tpl.render('parts')", 'not the folder'],
    ["tpl.set_extension('.wire'); tpl.render('note')", 'wire'],
    ["tpl.render('wide.html', data)", 'é Ann'],
    ["to_string(tpl.render('latin').to_bytes())", '(e9)'],
    ["tpl.render('tree', {node: {below: [{id: 1, below: [{id: 2}]}]}})", '<ul><li>1<ul><li>2</li></ul></li></ul>'],
    [`template().render_string('<include path="\${root}/parts">')`, 'not the folder'],
  ])('%s', (code, expected) => expect(run(inRoot + code, { root })).toBe(expected));

  test('a changed file is read again', () => {
    const code = `['a', 'b'].map(@(text) { file(root + '/new.html', 'w').write(text); return tpl.render('new') })`;
    expect(run(inRoot + code, { root })).toEqual(['a', 'b']);
  });

  test('auto_init makes the root', () => {
    const folder = path.join(root, 'made', 'here');
    expect(run('[tpl, template(true), template(true)].map(@(t) { return t.set_root(folder) })', { folder })).toEqual([
      false,
      true,
      false,
    ]);
    expect(fs.statSync(folder).isDirectory()).toBe(true);
  });

  test('an include that never ends raises', () => {
    expect(fails(`${inRoot}tpl.render('loop')`)).toBe(
      `Exception: the include of "loop" leads back to itself, or is nested more than 100 deep, at ${path.join(root, 'loop.html')}[1,1]`,
    );
  });

  test('the hint of an error gives its place in the file as it was written', () => {
    const { message, hint } = failure(`${PRELUDE}${inRoot}tpl.render('wrong', data)`);
    expect(message).toBe('template function "uper" not declared');
    expect(hint).toBe(`in {{ name|uper }} at ${path.join(root, 'wrong.html')}[5,3]; did you mean upper?`);
  });

  test.each(["tpl.render('page')", `tpl.render_string('<include path="page">')`, "template(true).set_root('x')"])(
    '%s needs the permission',
    (code) => expect(fails(inRoot + code, { allow: [] })).toMatch(/^AccessError: .*'files'/),
  );

  test("an HTTP response renders from the working folder's templates", async () => {
    const cwd = scratch({
      'templates/hi.html': '<p>{{ name }}</p>',
      'main.b': "import http\nvar res = http.HttpResponse()\nres.render('hi', {name: '<'})\necho res.as_text()",
    });
    expect(await blade(['main.b'], { cwd })).toEqual({ stdout: '<p>&lt;</p>\n', stderr: '', status: 0 });
  });
});

test('each template has its own functions, and a subclass may override a method', () => {
  const code = `import template { Template }
    class Loud < Template {
      render_string(source, variables) { return parent.render_string(source, variables).upper() }
    }
    import template.functions { title }
    echo title(Loud().render_string('{{ name }} {! year !}', data))`;
  expect(output(PRELUDE + code)).toBe('Ann {! Year !}');
});

test('a template goes to a worker with its functions', async () => {
  const code = `${PRELUDE}import thread
    thread.start(@(_, given) { echo given.render_string('{{ lines|length }} {! year !}', data) }, [tpl]).await()`;
  expect(await script(code, { env: ON_WORKERS })).toEqual({ stdout: '3 2020\n', stderr: '', status: 0 });
});

test('a function may wait for a promise', async () => {
  const host = new Blade();
  host.set('later', (text: string) => Promise.resolve(`${text}!`));
  const code = `tpl.register_function('later', @(text) { return later(text) })
    tpl.render_string('<i x-for="tags" x-value="t">{{ t|later }}</i>', data)`;
  expect(await host.runAsync(PRELUDE + code)).toBe('<i>a!</i><i>b!</i>');
  host.close();
});

test('a time limit ends a long loop', () => {
  const code = `tpl.render_string('<p x-for="n"><p x-for="n"></p></p>', {n: 0..1000000000})`;
  expect(fails(code, { timeLimitMs: 50 })).toMatch(/^TimeLimit/);
});

test('the deepest template renders', () => {
  expect(run(`tpl.render_string('<b x-for="one">' * 990, {one: [1]}).length()`)).toBe(990 * 7);
});

test.each([
  ['{{ none.key }}', 'Exception: could not resolve "none.key" at "key"'],
  ['\n <p x-if="age|nope">', 'Exception: template function "nope" not declared at <source>[2,2]'],
  ['<p x-if>', 'Exception: x-if needs a value, in <p>'],
  ['<p x-for="age">', 'TypeError: cannot iterate over object of type number'],
  ['{{ age|length }}', 'TypeError: value is not an iterable'],
  ['{{ age|trim }}', 'TypeError: value is not a string'],
  ['<include>', 'Exception: missing "x-path" attribute for include tag at <source>[1,1]'],
  ['<include path="absent">', 'Exception: template "absent" not found at <source>[1,1]'],
])('%j raises', (source, expected) => {
  expect(fails(`tpl.render_string(${JSON.stringify(source)}, data)`)).toBe(expected);
});

test.each([
  ["tpl.render_string('', [])", 'Exception: variables must be passed to render_string() as a dictionary'],
  ["tpl.set_root('absent'); tpl.render('a')", 'Exception: templates directory "absent" not found.'],
  ["tpl.set_root('.'); tpl.render('absent')", 'Exception: template "absent" not found'],
  ["tpl.set_extension('wire')", 'Exception: invalid extension name'],
  ["tpl.register_function('f', @(a, b, c) {})", 'Exception: invalid template function'],
  ["tpl.register_element('e', @(a) {})", 'Exception: invalid function argument count for template element: e'],
  [
    "tpl.register_element('e', @(a, b) { return 1 }); tpl.render_string('<e>')",
    'Exception: invalid return when processing "e" tag at <source>[1,1]',
  ],
  [
    "tpl.register_element('e', @(a, b) { return '<p><e>' }); tpl.render_string('<e>')",
    'Exception: <e> leads back to itself, or is nested more than 100 deep, at <e>[1,4]',
  ],
  [
    "import reflect; reflect.set_prop(tpl, '_functions', 1); tpl.render_string('')",
    'TypeError: _functions of a Template must be a dictionary, not number',
  ],
])('%s raises', (code, expected) => expect(fails(code)).toBe(expected));

test('a tag after `</` and a value is still a tag, and its attributes are escaped', () => {
  const variables = { source: '</{{ v }} <a title="{{ v }}"></a>', v: '" id="' };
  expect(evaluate('import template; template().render_string(source, {v})', variables)).toBe(
    '&lt;/" id=" <a title="&quot; id=&quot;"></a>',
  );
});
