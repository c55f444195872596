import { beforeAll, expect, test } from '@jest/globals';
import { tokenMatcher } from 'chevrotain';
import fs from 'node:fs';
import path from 'node:path';
import { createOnigScanner, createOnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';
import { grammar } from '../../editors/vscode/grammar';
import { scan } from '../../src/lexer/tokenize';
import * as t from '../../src/lexer/tokens';
import { execute, NODE, ROOT } from '../support/command';
import { scratch } from '../support/scratch';
import { IS_LINUX } from '../support/systems';

let textMate;
beforeAll(async () => {
  await loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const onigLib = Promise.resolve({ createOnigScanner, createOnigString });
  const registry = new Registry({ onigLib, loadGrammar: async () => JSON.parse(JSON.stringify(grammar)) });
  textMate = await registry.loadGrammar(grammar.scopeName);
});

/** The innermost scope of each character. */
function scopesOf(text: string) {
  let state = INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = textMate.tokenizeLine(line, state);
    state = ruleStack;
    const scopes = Array(line.length + 1).fill('');
    for (const { startIndex, endIndex, scopes: all } of tokens) scopes.fill(all.at(-1), startIndex, endIndex);
    return scopes;
  });
}

test.each([
  ['def ‸area(r) {}', 'entity.name.function'],
  ['class ‸Shape < Base {}', 'entity.name.type.class'],
  ['‸print(1)', 'support.function'],
  ['out.‸print(1)', 'entity.name.function.member'],
  ['0..‸count', 'variable.other'],
  ['var ‸iffy', 'variable.other'],
  ['raise ‸TypeError()', 'support.class'],
  ['‸@to_string() {}', 'entity.name.function.decorator'],
  ['a /‸/ 2', 'keyword.operator'],
  ["'a ‸\\' b'", 'constant.character.escape'],
  ["'${ {a: 1}.a + ‸2 } b'", 'constant.numeric'],
  ["'${'}'} ‸b'", 'string.quoted.single'],
  ["'\\${‸a}'", 'string.quoted.single'],
  ['/* a /* b */\n‸c */', 'comment.block'],
  ['/* a /* b */ */ ‸nil', 'constant.language'],
])('%j is %s', (marked, scope) => {
  expect(scopesOf(marked.replace('‸', ''))[marked.indexOf('‸')]).toBe(`${scope}.blade`);
});

function scopeFor(token) {
  if ([t.Comment, t.BlockComment].includes(token.tokenType)) return /^comment/;
  if ([t.OpenQuote, t.CloseQuote, t.Text].some((type) => tokenMatcher(token, type)))
    return /^(string|constant.character)/;
  if (token.tokenType === t.NumberLiteral) return /^constant.numeric/;
  if (t.isKeyword(token.image)) return /^(keyword.control|storage|\w+.language)/;
  return token.tokenType === t.Name
    ? /^(entity|support|variable.other)/
    : /^(keyword.operator|storage|entity|punct|source|meta)/;
}

test('the grammar sees the tokens that the lexer sees', () => {
  const files = ['examples', 'tests/conformance/language'].flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder))
      .flatMap((name) => (name.endsWith('.b') ? path.join(ROOT, folder, name) : [])),
  );
  expect(files.length).toBeGreaterThan(100);
  for (const file of files) {
    const text = fs.readFileSync(file, 'utf8').replaceAll('\r', '');
    const [{ tokens, groups }, scopes] = [scan(text), scopesOf(text)];
    const seen = [...tokens, ...groups.comments].filter(
      ({ image, tokenType }) => !image.startsWith('\n') && tokenType !== t.UnclosedComment,
    );
    const wrong = seen.filter((token) => !scopeFor(token).test(scopes[token.startOffset]));
    expect([file, wrong.map(({ image, startOffset }) => `${image} ${scopes[startOffset]}`)]).toEqual([file, []]);
  }
});

(IS_LINUX ? test : test.skip)(
  'one command packs the extension, with every file that its manifest names',
  async () => {
    const cwd = scratch();
    expect(
      await execute(NODE, [path.join(ROOT, 'editors/vscode/pack.mjs')], { cwd, timeLimitMs: 300_000 }),
    ).toMatchObject({ status: 0 });
    await execute('unzip', ['-q', 'blade-ts.vsix'], { cwd });
    const read = (name: string) => fs.readFileSync(path.join(cwd, 'extension', name), 'utf8');
    const { main, contributes } = JSON.parse(read('package.json'));
    for (const flag of ['--lsp', '--debug']) expect(read(main)).toContain(flag);
    expect(JSON.parse(read(contributes.grammars[0].path))).toEqual(grammar);
    expect(JSON.parse(read(contributes.languages[0].configuration)).comments.lineComment).toBe('#');
    expect(read('dist/THIRD-PARTY-LICENSES.txt')).toContain('vscode-languageclient');
  },
  310_000,
);
