import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ON_WORKERS, script } from '../support/command';
import { complaint, outputOfBothTiers } from '../support/evaluate';
import { bladeFunction, SEEDED } from '../support/properties';

const PRELUDE = 'import markdown\nvar md = markdown()\n';
const printed = (code: string) => outputOfBothTiers(PRELUDE + code).trim();

/** Lines that start with the marker are a block, which may hold others. */
const ASIDE = `
md.block.ruler.before('blockquote', 'aside', @(state, start, end, silent) {
  def first(line) { return state.b_marks[line] + state.t_shift[line] }
  def is_marked(line) { return line < end and state.src[first(line), first(line) + 2] == '💬 ' }
  if !is_marked(start) return false
  if silent return true
  var last = start
  while is_marked(last) {
    state.b_marks[last] = first(last) + 2
    state.t_shift[last] = state.s_count[last] = state.skip_spaces(state.b_marks[last]) - state.b_marks[last]
    last++
  }
  state.push('aside_open', 'aside', 1).map = [start, last]
  state.md.block.tokenize(state, start, last)
  state.push('aside_close', 'aside', -1)
  return true
}, {alt: ['paragraph']})
`;

/** `%%a%%`, paired as emphasis is. */
const SPOILER = `
md.inline.ruler.before('emphasis', 'spoiler', @(state, silent) {
  if silent or state.src[state.pos] != '%' return false
  var run = state.scan_delims(state.pos, true)
  if run.length != 2 return false
  state.push('text', '', 0).content = '%%'
  state.delimiters.append({
    marker: '%', length: 0, token: state.tokens.length() - 1, end: -1, open: run.can_open, close: run.can_close
  })
  state.pos += 2
  return true
})
md.inline.ruler2.after('balance_pairs', 'spoiler', @(state) {
  for holder in [state] + state.tokens_meta.filter(@(meta) { return meta }) {
    for opener in holder.delimiters {
      if opener.marker != '%' or opener.end < 0 continue
      for nesting, delimiter in {1: opener, -1: holder.delimiters[opener.end]} {
        var token = state.tokens[delimiter.token]
        token.type = 'spoiler'
        token.tag = 'u'
        token.nesting = nesting
      }
    }
  }
})
`;

describe('positions count characters', () => {
  test('in an inline rule', () => {
    const code = `md.inline.ruler.push('at', @(state, silent) {
        if state.src[state.pos] != '@' return false
        if !silent state.pending += '(\${state.pos}/\${state.pos_max} \${state.src[state.pos + 1]})'
        state.pos += 2
        return true
      })
      echo md.render_inline('😀😀 @𝒜 [😀@b](c) *@😀*')`;
    expect(printed(code)).toBe('😀😀 (3/19 𝒜) <a href="c">😀(8/10 b)</a> <em>(16/19 😀)</em>');
  });

  test('when no rule takes a character', () => {
    const code = `md.inline.ruler.at('text', @(state) { print(state.src[state.pos]); return false })
      echo md.render_inline('a😀b')`;
    expect(printed(code)).toBe('a😀ba😀b');
  });

  test('in a block rule that moves the marks of lines, within and around built-in blocks', () => {
    expect(printed(`${ASIDE}echo md.render('😀\\n> 𝒜\\n> 💬 - 😀 a\\n> 💬   b\\n\\nc')`).replaceAll('\n', '|')).toBe(
      '<p>😀</p>|<blockquote>|<p>𝒜</p>|<aside>|<ul>|<li>😀 a|b</li>|</ul>|</aside>|</blockquote>|<p>c</p>',
    );
  });

  test('in the methods of a state and in the helpers', () => {
    const code = `var state = md.block.State('😀😀a  \\n\\n\\t😀', md, {}, [])
      echo [state.b_marks, state.e_marks, state.t_shift, state.s_count, state.skip_empty_lines(1)]
      echo [state.skip_chars(0, '😀'), state.skip_chars_back(2, '😀', 1), state.skip_spaces(3), state.skip_spaces_back(5, 0)]
      echo md.helpers.parse_link_label(md.inline.State('😀[😀\`]\`]', md, {}, []), 1)
      echo md.helpers.parse_link_destination('😀 a😀 b', 2, 6)`;
    expect(printed(code).split('\n')).toEqual([
      '[[0, 6, 7, 9], [5, 6, 9, 9], [0, 0, 1, 0], [0, 0, 4, 0], 2]',
      '[2, 1, 5, 3]',
      '6',
      '{ok: true, pos: 4, lines: 0, str: a😀}',
    ]);
  });
});

test("a plugin's delimiters pair among the built-in ones, and apart from those in a link", () => {
  expect(printed(`${SPOILER}echo md.render_inline('%%a *b%% c* [%%d%% *e* %%f](g) h%%')`)).toBe(
    '<u>a *b</u> c* <a href="g"><u>d</u> <em>e</em> %%f</a> h%%',
  );
});

describe('when every rule and helper is called through Blade', () => {
  const differs = bladeFunction<boolean>(`${PRELUDE}import reflect
    def through(f) { return @(a, b, c, d, e) { return f(a, b, c, d, e) } }
    var wrapped = markdown()
    for ruler in [wrapped.core.ruler, wrapped.block.ruler, wrapped.inline.ruler, wrapped.inline.ruler2] {
      for rule in reflect.get_prop(ruler, '__rules__') ruler.at(rule.name, through(rule.fn), {alt: rule.alt})
    }
    for table in [wrapped.renderer.rules, wrapped.helpers] { for name in table.keys() table[name] = through(table[name]) }
    var f = @(src) { return md.render(src) != wrapped.render(src) }
    f`);
  const pieces = '😀,𝒜 ,a, ,\n,\n\n,\t,> ,- ,1. ,# ,: ,|,-|-,```,`,*,**,_,~~,~,==,^,[,],![,](b),[a]: c\n,\\,&amp;,:)';
  const text = fc.array(fc.constantFrom(...pieces.split(',')), { maxLength: 30, size: 'max' });
  test('a text reads the same', () => {
    fc.assert(
      fc.property(text, (parts) => !differs(parts.join(''))),
      { ...SEEDED, numRuns: 300 },
    );
  });
});

describe('a core rule', () => {
  test('may change the source, the options and the list of tokens', () => {
    const code = `md.core.ruler.before('block', 'include', @(state) {
        state.src = state.src.replace('@name', state.env.name, false)
        state.md.options.html = true
      })
      md.core.ruler.after('block', 'title', @(state) {
        var token = state.Token('inline', '', 0)
        token.content = '*Title*'
        token.children = []
        state.tokens = [token, {type: 'html_block', content: '<hr>'}] + state.tokens
      })
      echo md.render('Hi @name', {name: '<b>'})`;
    expect(printed(code)).toBe('<em>Title</em><hr><p>Hi <b></p>');
  });

  test('keeps the very tokens that it has seen, with fields of its own', () => {
    const code = `var kept
      md.core.ruler.before('inline', 'keep', @(state) { kept = state.tokens[1]; kept.note = 1 })
      var tokens = md.parse('a *b*')
      echo [tokens[1] == kept, tokens[1].note, kept.children.length()]`;
    expect(printed(code)).toBe('[true, 1, 4]');
  });

  test('may set the id of a heading, and the class of code', () => {
    const code = `md.core.ruler.before('anchor', 'mine', @(state) {
        state.tokens[0].attr_set('id', 'top')
        state.tokens[3].attr_join('class', 'wide')
      })
      var tokens = md.parse('# a\\n\`\`\`c\\n\`\`\`')
      md.renderer.render(tokens, md.options, {})
      echo md.renderer.render(tokens, md.options, {})`;
    expect(printed(code)).toBe('<h1 id="top">a</h1>\n<pre><code class="wide language-c"></code></pre>');
  });
});

test('a ruler keeps its rules in order', () => {
  const code = `var ruler = markdown.Ruler()
    def rule(name) { return @{ return name } }
    ruler.push('b', rule('b'), {alt: ['x']})
    ruler.push('d', rule('d'))
    ruler.before('b', 'a', rule('a'))
    ruler.after('b', 'c', rule('c'), {alt: ['x']})
    def show(chain) { echo ruler.get_rules(chain).map(@(f) { return f() }) }
    show('')
    ruler.at('d', rule('e'), {alt: ['x']})
    ruler.disable('b')
    show('x')
    ruler.enable_only(['a', 'b'])
    show('')`;
  expect(printed(code).split('\n')).toEqual(['[a, b, c, d]', '[c, e]', '[a, b]']);
});

test('overrides in subclasses are called by the built-in code', () => {
  const code = `import markdown { * }
    class Shouting < Renderer {
      render_attrs(token) { return parent.render_attrs(token).upper() }
      render_token(tokens, index, options) { return parent.render_token(tokens, index, options).trim() }
    }
    class Counted < InlineState { var seen = 7 }
    class Inline < InlineParser {
      var State = Counted
      tokenize(state) { state.pending += state.seen; parent.tokenize(state) }
    }
    class Site < Markdown {
      var renderer = Shouting()
      var inline = Inline()
      normalize_link(url) { return '/site/' + url }
      parse(src, env) { return parent.parse(src + '!', env) }
    }
    echo Site().render('[a](b)')`;
  expect(printed(code)).toBe('<p>7<a HREF="/SITE/B">7a</a>!</p>');
});

test("a plugin's exception reaches the caller, and the instance works afterwards", () => {
  const code = `md.inline.ruler.push('fail', @(state) { raise ValueError('at \${state.pos}') })
    catch { md.render('> [a @](b)') } as error
    echo error.message + md.render('> a')`;
  expect(printed(code)).toBe('at 3<blockquote>\n<p>a</p>\n</blockquote>');
});

test.each([
  ['inline', 'return true', "Exception: the rule 'mine' returned true without moving state.pos on"],
  ['block', 'return true', "Exception: the rule 'mine' returned true without moving state.line on"],
  ['inline', "state.pos = 'a'", 'TypeError: state.pos must be a number, string given'],
  ['inline', "state.src = ''", "RangeError: the rule 'mine' has left the parser past the end of state.src"],
  ['inline', 'state.pos = -1', 'RangeError: state.pos must not be negative'],
  ['inline', 'state.delimiters.append(1)', 'TypeError: a delimiter must be a dictionary, number given'],
  ['block', 'state.b_marks = nil', 'TypeError: state.b_marks must be a list, nil given'],
  ['core', 'state.tokens = 1', 'TypeError: state.tokens must be a list, number given'],
  ['core', "state.tokens.append('a')", 'TypeError: a token must be an instance of Token, string given'],
  [
    'core',
    'state.tokens.append(nil)',
    'TypeError: a plugin has left tokens, delimiters or line marks that do not fit together',
  ],
  ['block', "state.push('inline', '', 0)", 'TypeError: the children of a token must be a list, nil given'],
  [
    'inline',
    "state.push('text', '', 0).content = []",
    'TypeError: the content of a token must be a string, list given',
  ],
  [
    'inline',
    "state.push('b', 'b', 0).attrs = ['a']",
    'TypeError: an attribute of a token must be a list of a name and a value, string given',
  ],
  [
    'inline',
    "var image = state.push('image', 'img', 0); image.children = [image]",
    'RangeError: data is nested more than 2000 levels deep, or contains itself',
  ],
])('a mistake in a rule of md.%s: %s', (parser, body, message) => {
  const first = { core: 'normalize', block: 'table', inline: 'text' }[parser];
  const code = `${PRELUDE}md.${parser}.ruler.before('${first}', 'mine', @(state) { ${body} })\nmd.render('a')`;
  expect(complaint(code)).toBe(message);
});

test('threads share an instance, and tokens that a plugin shares halfway lose no change', async () => {
  const code = `${PRELUDE}import thread
    ${SPOILER}
    var shared
    md.core.ruler.before('inline', 'share', @(state) {
      if !state.env.contains('share') return
      shared = state.tokens
      thread.start(@{ return shared.length() }).await()
    })
    var results = [nil, nil]
    var workers = [0, 1].map(@(index) {
      return thread.start(@{ results[index] = md.render_inline('%%\${index}%%') })
    })
    for worker in workers worker.await()
    echo results
    md.parse('**a** \\\\* b', {share: true})
    thread.start(@{ print(md.renderer.render(shared, md.options, {})) }).await()`;
  const { stdout, stderr } = await script(code, { env: ON_WORKERS });
  expect([stdout, stderr]).toEqual(['[<u>0</u>, <u>1</u>]\n<p><strong>a</strong> * b</p>\n', '']);
});

describe('built-in rules see what a plugin has just changed', () => {
  test('the position, though its rule did not match', () => {
    const code = `md.inline.ruler.before('emphasis', 'skip', @(state, silent) {
        if state.src[state.pos] == '%' state.pos++
        return false
      })
      echo md.render_inline('%*a* %\`b\`')`;
    expect(printed(code)).toBe('<em>a</em> `b`');
  });

  test('the marker of a delimiter, before or after it was paired', () => {
    const code = `def remark(state) { for delimiter in state.delimiters { delimiter.marker = '+' } }
      md.inline.ruler2.before('balance_pairs', 'remark', remark)
      var other = markdown()
      other.inline.ruler2.after('balance_pairs', 'remark', remark)
      echo md.render_inline('_a_') + other.render_inline('==b==')`;
    expect(printed(code)).toBe('<ins>a</ins><ins>b</ins>');
  });
});
