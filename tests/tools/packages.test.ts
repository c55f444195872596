// --init, --install and --uninstall, as they are used from day to day.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { blade, BLADE, execute, NODE } from '../support/command';
import { archiveOf, packageFiles, Project, Repository, type Files } from '../support/package-repository';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const [repository, other] = [new Repository(), new Repository()];

beforeAll(() => {
  repository.publish('leaf', '1.0.0', {}, { 'empty.txt': '' });
  repository.publish('leaf', '2.0.0');
  repository.publish('old', '1.0.0', { deps: { leaf: '1.0.0' } });
  repository.publish('new', '1.0.0', { deps: { leaf: '2.0.0' } });
  repository.publish('loose', '1.0.0', { deps: { leaf: null } });
  repository.publish('late', '1.0.0', { deps: { old: null } });
});

describe('--init', () => {
  test('starts a project that runs, passes its test and lints clean', async () => {
    const parent = scratch();
    expect((await blade(['--init', 'my-café'], { cwd: parent })).status).toBe(0);
    const project = new Project(path.join(parent, 'my-café'));
    expect(project.json('nyssa.json')).toMatchObject({ name: 'my_cafe', sources: ['https://nyssa.bladelang.org'] });
    const [ran, tested, linted] = await Promise.all(
      [['.'], ['--test'], ['--lint', '.']].map((args) => project.run(args)),
    );
    expect(ran.stdout).toBe('Hello, world!\n');
    expect(tested).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
    expect(linted).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('overwrites nothing', async () => {
    const files = { 'index.b': 'echo 1', '.gitignore': 'mine' };
    const project = new Project(scratch(files));
    await project.run(['--init', '--repo', repository.url]);
    const started = project.snapshot();
    expect(started).toMatchObject(files);
    expect(project.json('nyssa.json').sources).toEqual([repository.url]);
    expect((await project.run(['--test'])).status).toBe(0);
    expect((await project.run(['--init'])).stderr).toBe('blade: there is a project already: nyssa.json exists\n');
    expect(project.snapshot()).toEqual(started);
  });
});

describe('from a repository', () => {
  test('installs a package with what it needs, from a subfolder, and then has nothing to do', async () => {
    const project = repository.project({}, { 'app/main.b': '' });
    expect(await project.run(['--install', 'old'], { cwd: project.path('app') })).toEqual({
      status: 0,
      stdout: '+ leaf@1.0.0\n+ old@1.0.0\n',
      stderr: 'Fetching old\nFetching leaf@1.0.0\n',
    });
    expect(project.json('nyssa.json').deps).toEqual({ old: '1.0.0' });
    expect((await project.run(['-c', 'import leaf; echo leaf.id'])).stdout).toBe('leaf 1.0.0\n');
    const [before, requests] = [project.snapshot(), repository.requests.length];
    expect(await project.install()).toEqual({ status: 0, stdout: 'Up to date: 2 packages\n', stderr: '' });
    expect([project.snapshot(), repository.requests.length]).toEqual([before, requests]);
  });

  test('follows a cycle, and lets an exact want decide an open one that came first', async () => {
    repository.publish('hen', '1', { deps: { egg: '1' } });
    repository.publish('egg', '1', { deps: { hen: '1' } });
    const project = repository.project({ deps: { leaf: null, late: '', hen: '1' } });
    expect((await project.install()).stderr).not.toContain('warning');
    expect(project.installed).toEqual(['egg 1', 'hen 1', 'late 1.0.0', 'leaf 1.0.0', 'old 1.0.0']);
    await project.uninstall('hen', 'late');
    expect(project.installed).toEqual(['leaf 1.0.0']);
  });

  test('says who wants what, until the project chooses', async () => {
    const project = repository.project();
    const wants = '\n  old@1.0.0 wants leaf@1.0.0\n  new@1.0.0 wants leaf@2.0.0\n';
    const refused = await project.install('old', 'new');
    expect(refused.stderr).toContain(
      `blade: there can be only one leaf; choose it by naming it too, as leaf@VERSION${wants}`,
    );
    expect([refused.status, project.installed]).toEqual([1, []]);
    expect((await project.install('old', 'new', 'leaf@2.0.0')).stderr).toContain(
      `the project wants leaf@2.0.0${wants}`,
    );
    expect(project.installed).toEqual(['leaf 2.0.0', 'new 1.0.0', 'old 1.0.0']);
  });

  test('restores a project that has lived with a conflict under nyssa', async () => {
    const project = repository.project({ deps: { old: '1.0.0', new: '1.0.0' } });
    expect((await project.install()).stderr).toContain('warning: leaf@1.0.0 is used, though not all want it');
    expect(project.installed).toEqual(['leaf 1.0.0', 'new 1.0.0', 'old 1.0.0']);
  });

  test('tries each source, and adds the one that --repo names', async () => {
    other.publish('private', '1.0+2');
    other.publish('leaf', '9');
    const project = repository.project();
    await project.install('private@1.0+2', '--repo', `${other.url.replace('http://', '')}/`);
    expect(project.json('nyssa.json').sources).toEqual([other.url, repository.url]);
    await project.install('old');
    expect(project.installed).toEqual(['leaf 1.0.0', 'old 1.0.0', 'private 1.0+2']);
    await project.install('leaf');
    expect(project.installed).toContain('leaf 2.0.0');
  });
});

describe('the lock', () => {
  test('gives a clone the same code, until it is updated', async () => {
    for (const name of ['open', 'exact']) repository.publish(name, '1');
    const project = repository.project({ deps: { open: null, exact: '1' } });
    await project.install();
    for (const name of ['open', 'exact']) repository.publish(name, '2');
    const clone = project.clone();
    await clone.install();
    expect(clone.snapshot()).toEqual(project.snapshot());
    expect((await clone.install('--update')).stdout).toBe('+ open@2\n');
    expect((await clone.install('exact')).stdout).toBe('+ exact@2\n');
    expect(clone.json('nyssa.json').deps).toEqual({ open: null, exact: '2' });
  });

  const VERSION_1 = `{
  "lock_version": 1,
  "packages": {
    "fixed": {
      "version": "1.0.0",
      "repository": "http://127.0.0.1:1",
      "checksum": "sha256:72b323b613090eecc3d9f6bbeb7d6773471321eb0c805dafba132add998ae49a",
      "needs": ["near"]
    },
    "far": {
      "from": "git+file:///gone/far.git#v1",
      "commit": "0123456789012345678901234567890123456789",
      "checksum": "sha256:0000000000000000000000000000000000000000000000000000000000000000"
    },
    "near": { "version": "0.1.0", "from": "../near" }
  }
}`;

  test('of version 1 is read, and other code under its checksum is refused', async () => {
    const [same, changed] = [1, 2].map(() =>
      repository.project({ deps: { fixed: null } }, { 'nyssa.lock': VERSION_1 }),
    );
    repository.publish('fixed', '1.0.0');
    repository.publish('fixed', '1.1.0');
    expect((await same.install()).stdout).toBe('+ fixed@1.0.0\n');
    repository.publish('fixed', '1.0.0', {}, { 'extra.b': '' });
    const before = changed.snapshot();
    expect((await changed.install()).stderr).toContain('blade: fixed@1.0.0: its checksum is not the one in nyssa.lock');
    expect(changed.snapshot()).toEqual(before);
  });

  test.each([
    ['{"lock_version": 2}', 'it has version 2, and this blade reads only version 1; update blade'],
    ['{\n<<<<<<< HEAD\n}', 'line 2 is not JSON: invalid symbol'],
    [VERSION_1.replace('"0123', '"--23'), 'far: "commit" is missing or damaged'],
  ])('is refused if it cannot be understood (%#)', async (text, message) => {
    const project = repository.project({}, { 'nyssa.lock': text });
    expect(await project.install()).toMatchObject({ status: 1, stderr: `blade: nyssa.lock: ${message}\n` });
    expect(project.read('nyssa.lock')).toBe(text);
  });
});

describe('nyssa.json', () => {
  test.each([
    [
      'as nyssa writes it',
      '{\n  "z": [1, 2], \n  "deps": {\n    "9": "1"|\n  }, \n  "sources": [URL]\n}',
      ',\n    "leaf": "2.0.0"',
    ],
    [
      'from Windows',
      '\ufeff{\r\n\t"n": 1.0, // é\r\n\t"sources": [URL],\r\n\t"deps": {|}\r\n}\r\n',
      '\r\n\t\t"leaf": "2.0.0"\r\n\t',
    ],
    ['on one line', '{"sources":[URL],"cvs_deps":[],"deps":{|},}', '"leaf": "2.0.0"'],
  ])('%s changes only by the package', async (_, text, added) => {
    repository.publish('9', '1');
    const form = text.replace('URL', `"${repository.url}"`);
    const project = repository.project({}, { 'nyssa.json': form.replace('|', '') });
    await project.install('leaf');
    expect(project.read('nyssa.json')).toBe(form.replace('|', added));
    await project.uninstall('leaf');
    expect(project.read('nyssa.json')).toBe(form.replace('|', ''));
  });
});

describe('what is in .blade/libs already', () => {
  const inLibs = (name: string, files: Files) =>
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`.blade/libs/${name}/${file}`, text]));

  test('stays as nyssa or the user left it, and is locked if the repository has the same', async () => {
    const project = repository.project(
      { deps: { leaf: null, loose: '1.0.0', gone: '3' } },
      {
        ...inLibs('leaf', packageFiles('leaf', '1.0.0')),
        ...inLibs('loose', { ...packageFiles('loose', '1.0.0'), 'index.b': "var id = 'patched'" }),
        ...inLibs('gone', packageFiles('gone', '3')),
      },
    );
    const { stdout, stderr } = await project.install();
    expect([stdout, project.installed]).toEqual(['Up to date: 3 packages\n', ['gone 3', 'leaf 1.0.0', 'patched']]);
    expect(stderr).toContain('the loose that is installed stays, but cannot be locked: its files are not those');
    expect(Object.keys(project.json('nyssa.lock').packages)).toEqual(['leaf']);
  });

  test("is never replaced or removed if it is the user's own", async () => {
    const project = repository.project({}, inLibs('leaf', { 'index.b': "var id = 'mine'" }));
    expect((await project.install('old')).stderr).toContain('leaf is your own, and is in the way of the package leaf');
    expect((await project.uninstall('leaf')).stderr).toBe('blade: nyssa.json does not list leaf\n');
    expect(project.installed).toEqual(['mine']);
  });

  test('is mended if it was changed, and the changes are kept', async () => {
    const project = repository.project();
    await project.install('leaf');
    project.write({ '.blade/libs/leaf/index.b': 'edited' });
    expect((await project.install()).stderr).toContain('may have held changes of yours');
    expect([project.installed, project.read('.blade/.packages/kept-leaf/index.b')]).toEqual([['leaf 2.0.0'], 'edited']);
  });

  test('goes when nothing needs it any more', async () => {
    const project = repository.project({}, inLibs('own', packageFiles('own', '1')));
    await project.install('old', 'loose');
    expect((await project.uninstall('leaf')).stderr).toContain('does not list leaf; it is needed by old, loose');
    expect((await project.uninstall('old')).stdout).toBe('- old\n');
    expect((await project.uninstall('loose')).stdout).toBe('- loose\n- leaf\n');
    expect([project.installed, project.json('nyssa.lock').packages]).toEqual([['own 1'], {}]);
  });
});

describe('from git', () => {
  const git = (cwd: string, ...words: string[]) =>
    execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@localhost', ...words], { cwd, stdio: 'pipe' })
      .toString()
      .trim();

  function commit(folder: string, version: string) {
    new Project(folder).write(packageFiles('tool', version, { deps: { leaf: '1.0.0' } }));
    git(folder, 'add', '.');
    git(folder, 'commit', '-m', version);
    return git(folder, 'rev-parse', 'HEAD');
  }

  test('locks the commit, and takes a tag or a short hash', async () => {
    const folder = scratch({ '.gitattributes': '*.b eol=crlf export-ignore\n' });
    git(folder, 'init');
    const [url, first] = [`git+${pathToFileURL(folder).href}`, commit(folder, '1')];
    const project = repository.project();
    await project.run(['--install', url], { env: { GIT_DIR: project.path('elsewhere') } });
    expect(project.json('nyssa.json').cvs_deps).toEqual({ tool: url });
    expect(project.json('nyssa.lock').packages.tool).toMatchObject({ from: url, commit: first, needs: ['leaf'] });
    expect(project.read('.blade/libs/tool/index.b')).toBe("var id = 'tool 1'\n");

    commit(folder, '2');
    git(folder, 'tag', '-a', '-m', 'two', 'v2');
    commit(folder, '3');
    const clone = project.clone();
    for (const [operands, version] of [
      [[], 1],
      [['tool'], 3],
      [[`${url}#v2`], 2],
      [[`${url}#${first.slice(0, 8)}`], 1],
    ] as const) {
      await clone.install(...operands);
      expect(clone.installed).toEqual(['leaf 1.0.0', `tool ${version}`]);
    }
    expect((await clone.install(`${url}#v9`)).stderr).toContain("the repository has no branch, tag or commit 'v9'");
  });

  linuxTest('leaves links out, as it does from a path', async () => {
    const folder = scratch();
    fs.symlinkSync(scratch({ 'other.txt': '' }), path.join(folder, 'link'));
    git(folder, 'init');
    commit(folder, '1');
    for (const operand of [`git+${pathToFileURL(folder).href}`, folder]) {
      const project = repository.project();
      expect((await project.install(operand)).stderr).toContain('left out, as links or devices: link\n');
      expect(fs.readdirSync(project.path('.blade/libs/tool')).sort()).toEqual(['index.b', 'nyssa.json']);
    }
  });
});

test('a path is copied with the paths that it names, and again when it changes', async () => {
  const project = repository.project(
    {},
    {
      'vendor/a/nyssa.json': JSON.stringify({ name: 'first', cvs_deps: { second: '../b.nyp' } }),
      'vendor/a/index.b': "var id = 'a'",
    },
  );
  fs.writeFileSync(project.path('vendor/b.nyp'), archiveOf(packageFiles('second', '2')));
  const { stdout } = await project.run(['--install', './a'], { cwd: project.path('vendor') });
  expect(stdout).toBe('+ second@2 from ./vendor/b.nyp\n+ first from ./vendor/a\n');
  project.write({ 'vendor/a/index.b': "var id = 'changed'" });
  expect((await project.install()).stdout).toBe('+ first from ./vendor/a\n');
  expect(project.installed).toEqual(['changed', 'second 2']);
});

describe('hooks', () => {
  beforeAll(() =>
    repository.publish(
      'hooked',
      '1',
      { post_install: 'build.b fast', pre_uninstall: 'bye.b', cli: "it's $x.b" },
      {
        'build.b': "import os; file('built', 'w').write(os.args[2])",
        'bye.b': "echo 'bye'",
        "it's $x.b": 'import os; echo os.args[2,]',
      },
    ),
  );

  test('scripts run only when asked, and once', async () => {
    const project = repository.project();
    expect((await project.install('hooked')).stderr).toContain('the post_install script of hooked has not run');
    expect((await project.install('--run-scripts', '--sandbox')).stderr).toContain("needs the 'files' permission");
    expect(project.has('.blade/libs/hooked/built')).toBe(false);
    await project.install('--run-scripts');
    expect(project.read('.blade/libs/hooked/built')).toBe('fast');
    expect(await project.install('--run-scripts')).toMatchObject({ stdout: 'Up to date: 1 package\n', stderr: '' });
    expect((await project.uninstall('hooked', '--run-scripts')).stdout).toBe('bye\n- hooked\n');
    expect(project.has('.blade')).toBe(false);
  });

  linuxTest('a cli becomes a command in .blade', async () => {
    const project = repository.project();
    await project.install('hooked');
    const bin = scratch();
    fs.writeFileSync(path.join(bin, 'blade'), `#!/bin/sh\nexec '${NODE}' '${BLADE}' "$@"`, { mode: 0o755 });
    const env = { PATH: `${bin}:${process.env.PATH}` };
    expect((await execute(project.path('.blade/hooked'), ['a b', 'c'], { env })).stdout).toBe('[a b, c]\n');
    expect((await project.uninstall('hooked')).stdout).toBe('- hooked\n');
  });
});
