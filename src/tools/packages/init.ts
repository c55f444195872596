// `blade --init`: the files of a new project, in nyssa's layout.

import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { INDEX } from '../../system/module-files';
import { isTaken } from './disk';
import { jsonBytes } from './json-text';
import { MANIFEST } from './manifest';
import { isName } from './origin';
import { problem } from './problems';

type Files = Readonly<Record<string, string | Buffer>>;

const SAMPLE: Files = {
  [INDEX]: `import .app { * }

if __file__ == __root__ {
  echo greeting('world')
}
`,
  [`app/${INDEX}`]: `def greeting(name) {
  return 'Hello, \${name}!'
}
`,
  'tests/app.test.b': `import ..app { greeting }

describe('greeting', @{
  it('greets by name', @{
    expect(greeting('Ada')).to_be('Hello, Ada!')
  })
})
`,
};

/** For a folder that has code already, of which we know nothing. */
const LONE_TEST: Files = {
  'tests/first.test.b': `describe('the tests', @{
  it('run', @{
    expect('blade'.upper()).to_be('BLADE')
  })
})
`,
};

/** One that an `import` can spell. */
function nameFor(folder: string): string {
  const letters = basename(resolve(folder))
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '');
  const name = letters.replace(/\W+/g, '_').replace(/^[\d_]+|_+$/g, '');
  return isName(name) ? name : 'project';
}

function codeFor(folder: string): Files {
  const has = (path: string): boolean => isTaken(join(folder, path));
  if (![INDEX, 'app', 'app.b'].some(has)) return SAMPLE;
  return has('tests') ? {} : LONE_TEST;
}

/** Gives what to tell the user. */
export function init(folder: string, repository: string): string[] {
  if (isTaken(join(folder, MANIFEST))) throw problem(`there is a project already: ${join(folder, MANIFEST)} exists`);
  const name = nameFor(folder);
  const files: Files = {
    ...codeFor(folder),
    '.gitignore': '.blade/\n*.nyp\n',
    // It comes last, so that a start that has failed can be made again.
    [MANIFEST]: jsonBytes({ name, version: '1.0.0', description: '', tags: [], sources: [repository], deps: {} }),
  };
  const lines = Object.entries(files).map(([file, contents]) => {
    const path = join(folder, file);
    if (isTaken(path)) return `  ${path} is left as it is`;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, contents, { flag: 'wx' });
    return `+ ${path}`;
  });
  return [...lines, `Started ${name}. In its folder, 'blade .' runs it and 'blade --test' tests it.`];
}
