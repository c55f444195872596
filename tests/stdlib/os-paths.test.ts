import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';

test.each([
  ['', '.', '.'],
  ['/', '/', '/'],
  ['a', '.', 'a'],
  ['/a', '/', 'a'],
  ['a/', '.', 'a'],
  ['a//b', 'a', 'b'],
  ['/a/b//', '/a', 'b'],
])('the parts of "%s" are %s and %s', (whole, folder, name) => {
  expect(evaluate('import os; [os.dir_name(whole), os.base_name(whole)]', { whole })).toEqual([folder, name]);
});

test.each([null, false, -1])('create_dir takes the permission %s as none given', (permission) => {
  const [plain, folder] = ['plain', 'made'].map((name) => path.join(scratch(), name));
  fs.mkdirSync(plain);
  expect(evaluate('import os; os.create_dir(folder, permission)', { folder, permission })).toBe(true);
  expect(fs.statSync(folder).mode).toBe(fs.statSync(plain).mode);
});
