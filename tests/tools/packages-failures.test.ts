// Installs that are refused, fail, are cut off or meet another. Each must leave the project whole.

import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { blade, BLADE, execute, NODE, start } from '../support/command';
import { Project, Repository } from '../support/package-repository';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';
import { bladeOnTerminal } from '../support/terminal';

const repository = new Repository();
let model: Project;

/** A project that has base@1. */
function project() {
  const root = scratch();
  fs.cpSync(model.root, root, { recursive: true });
  return new Project(root);
}

const starting = ({ root }: Project, ...args: string[]) => start(NODE, [BLADE, '--install', ...args], { cwd: root });

beforeAll(async () => {
  repository.publish('base', '1');
  repository.publish('base', '2');
  repository.publish('extra', '1');
  model = repository.project();
  await model.install('base@1');
});

describe('a failure changes nothing', () => {
  beforeAll(() => {
    repository.publish('needy', '1', { deps: { absent: '1' } });
    repository.publish('climber', '1', {}, { '../outside.b': '' });
    repository.publish('badname', '1', { deps: { '../outside': '1' } });
    repository.publish('prying', '1', { cvs_deps: { home: '../..' } });
    repository.publish('badcli', '1', { cli: '../base/index.b' });
    repository.publish('failing', '1', { post_install: 'fail.b' }, { 'fail.b': 'import os; os.exit(3)' });
    repository.publish('deep', '1', {}, { 'nyssa.json': '['.repeat(100_000) });
    for (const name of ['Base', 'junk', 'cut']) repository.publish(name, '1');
    const { handlers } = repository;
    handlers.set('/source/junk_1.nyp', (response) => response.end('<html>'));
    handlers.set('/source/cut_1.nyp', (response) =>
      response.writeHead(200, { 'content-length': 99 }).write('PK', () => response.destroy()),
    );
    handlers.set('/api/get-package/broken', (response) => response.writeHead(500).end());
    handlers.set('/api/get-package/swap', (response) => response.end('{"name":"a\\u001b","version":"1","source":"a"}'));
  });

  test.each([
    ['needy', 'for needy@1: absent@1: no repository gave it\n  URL: it has no such package'],
    ['extra@^1', 'no repository gave it; a version must be exact, not a range'],
    ['broken', 'URL: it answered with status 500'],
    ['swap', 'URL: it offered a?@1 instead'],
    ['junk', 'junk: its archive is not a zip archive'],
    ['cut', 'cut: URL/source/cut_1.nyp: '],
    ['climber', "climber: cannot extract '../outside.b'"],
    ['badname', "badname: nyssa.json: '../outside' cannot name a package"],
    ['prying', 'prying: it wants home from ../.., but only a folder may name a path'],
    ['badcli', "badcli: its cli, '../base/index.b', is not a path inside the package"],
    ['failing', 'failing: its post_install script ended with status 3'],
    ['deep', 'deep: nyssa.json: it is nested too deeply'],
    ['Base', 'base and Base would share a folder'],
    ['./nowhere', './nowhere: there is no such file or folder'],
    ['git+ext::nothing', "'ext::nothing' is not a git URL"],
    ['git+ssh://-v/a', "'ssh://-v/a' is not a git URL"],
    ['git+file:///a#--all', "'--all' cannot be a branch, a tag or a commit"],
  ])('%s', async (operand, message) => {
    const here = project();
    const { status, stderr } = await here.install('base@2', operand, '--run-scripts');
    expect(stderr).toContain(message.replace('URL:', `${repository.url}:`).replace('URL/', `${repository.url}/`));
    expect([status, here.snapshot()]).toEqual([1, model.snapshot()]);
  });

  test('outside a project', async () => {
    const cwd = scratch();
    const { stderr } = await blade(['--install', '--repo', repository.url], { cwd });
    expect([stderr, fs.readdirSync(cwd)]).toEqual([expect.stringContaining("start a project with 'blade --init'"), []]);
  });

  test('when nyssa.json is edited meanwhile', async () => {
    const [here, held] = [project(), repository.hold('/source/base_2.nyp')];
    const outcome = here.install('base@2');
    const answer = await held;
    const edit = { 'nyssa.json': here.read('nyssa.json').replace('app', 'renamed') };
    here.write(edit);
    answer();
    expect((await outcome).stderr).toContain('nyssa.json was changed meanwhile');
    expect(here.snapshot()).toEqual({ ...model.snapshot(), ...edit });
  });
});

describe('an install that is cut off', () => {
  const KILLER = `
    const fs = require('node:fs');
    const { renameSync } = fs;
    let left = Number(process.env.RENAMES);
    const step = () => left-- === 0 && process.kill(process.pid, 'SIGKILL');
    fs.renameSync = (from, to) => {
      if (!String(to).startsWith(process.cwd())) return renameSync(from, to);
      step();
      renameSync(from, to);
      if (String(to).endsWith('nyssa.json')) step();
    };`;

  /** The command kills itself at a step of its swap. */
  function killedAt(step: number, { root }: Project, ...args: string[]) {
    const preload = path.join(scratch({ 'killer.js': KILLER }), 'killer.js');
    return execute(NODE, ['-r', preload, BLADE, ...args], { cwd: root, env: { RENAMES: String(step) } });
  }

  test('at any step is taken back by the next run, even if that is cut off too', async () => {
    for (let step = 0; ; step++) {
      const here = project();
      if ((await killedAt(step, here, '--install', 'base@2', 'extra')).status === 0) {
        expect([step, here.installed]).toEqual([9, ['base 2', 'extra 1']]);
        break;
      }
      if (step % 4 === 0) await killedAt(step / 4, here, '--install');
      expect((await here.install()).stdout).toBe('Up to date: 1 package\n');
      expect(here.snapshot()).toEqual(model.snapshot());
    }
  });

  linuxTest('by Ctrl-C in a script is taken back at once', async () => {
    repository.publish(
      'slow',
      '1',
      { post_install: 'a.b' },
      { 'a.b': "import io\necho 'ready'\nio.stdout.flush()\nio.readline()" },
    );
    const here = project();
    const { child, printed, ended } = starting(here, 'base@2', 'slow', '--run-scripts');
    await printed('ready');
    child.kill('SIGINT');
    expect([(await ended).status, here.snapshot()]).toEqual([130, model.snapshot()]);
  });

  linuxTest('by Ctrl-C in a download, whose progress a terminal shows, leaves nothing', async () => {
    repository.publish('large', '1');
    repository.handlers.set('/source/large_1.nyp', (response) =>
      response.writeHead(200, { 'content-length': 3 * 2 ** 20 }).write(Buffer.alloc(2 ** 20)),
    );
    const here = repository.project();
    const terminal = bladeOnTerminal(['--install', 'large'], { cwd: here.root });
    await terminal.shows('Fetching large... 1.0 of 3.0 MB');
    terminal.send('\x03');
    await terminal.ended();
    expect([terminal.status, terminal.screen.trim()]).toEqual([130, 'blade: interrupted']);
    expect(fs.readdirSync(here.root)).toEqual(['nyssa.json']);
  });
});

test('a second install waits for the first, and both count', async () => {
  const [here, held] = [project(), repository.hold('/source/base_2.nyp')];
  const first = here.install('base@2');
  const answer = await held;
  const second = starting(here, 'extra');
  second.child.stderr.once('data', answer);
  expect((await second.ended).stderr).toContain('Waiting for another install to end');
  expect((await first).status).toBe(0);
  expect([here.json('nyssa.json').deps, here.installed]).toEqual([{ base: '2', extra: '1' }, ['base 2', 'extra 1']]);
});
