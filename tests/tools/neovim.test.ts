// The language server in a real editor, set up by the lines that the docs give.

import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { BLADE, execute, NODE, ROOT } from '../support/command';
import { scratch } from '../support/scratch';

const [, SET_UP] = /```lua\n([^]*?)```/.exec(fs.readFileSync(path.join(ROOT, 'docs/tools.md'), 'utf8'));

const SESSION = `
local function wait(holds) assert(vim.wait(40000, holds, 20), 'timed out') end
local function lines(name) return vim.api.nvim_buf_get_lines(vim.fn.bufnr(name), 0, -1, true) end
local function ask(method, params) return select(2, next(vim.lsp.buf_request_sync(0, method, params, 40000))).result end
local function here() return vim.lsp.util.make_position_params(0, 'utf-16') end
local seen = {}

vim.cmd('edit main.b')
wait(function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
seen.diagnostic = { found.message, lines('main.b')[2]:sub(found.col + 1, found.end_col) }

vim.api.nvim_buf_set_text(0, 1, found.col, 1, found.end_col, { 'area' })
wait(function() return #vim.diagnostic.get(0) == 0 end)
vim.api.nvim_win_set_cursor(0, { 2, found.col })
seen.hover = ask('textDocument/hover', here()).contents.value
seen.completion = vim.tbl_map(function(item) return item.label end, ask('textDocument/completion', here()))

vim.lsp.buf.rename('surface')
wait(function() return vim.fn.bufnr('geo.b') > 0 and lines('main.b')[2]:find('surface') end)
vim.lsp.util.apply_text_edits(ask('textDocument/formatting', vim.lsp.util.make_formatting_params()), vim.fn.bufnr('main.b'), 'utf-16')
seen.main, seen.geo = lines('main.b'), lines('geo.b')
io.stdout:write(vim.json.encode(seen))
`;

test('Neovim shows, mends, renames and formats', async () => {
  const cwd = scratch({
    'init.lua': SET_UP,
    'session.lua': SESSION,
    'main.b': "import .geo\necho '😀'+geo.aera(2)\n",
    'geo.b': '# Of a square.\ndef area(side) { return side * side }\n',
    'bin/blade': `#!/bin/sh\nexec '${NODE}' '${BLADE}' "$@"\n`,
  });
  fs.chmodSync(path.join(cwd, 'bin/blade'), 0o755);
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, HOME: cwd };
  const words = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', 'luafile session.lua', '-c', 'qall!'];
  const { stdout, stderr } = await execute('nvim', words, { cwd, env });
  expect(stderr).not.toMatch(/error/i);
  expect(JSON.parse(stdout)).toEqual({
    diagnostic: ["module geo does not define 'aera'; did you mean area?", 'aera'],
    hover: '```blade\ndef area(side)\n```\n\nOf a square.',
    completion: ['area'],
    main: ['import .geo', "echo '😀' + geo.surface(2)"],
    geo: ['# Of a square.', 'def surface(side) { return side * side }'],
  });
});
