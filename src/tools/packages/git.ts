// Gets one commit of a git repository as a zip archive. Nothing is checked out, so no hook, filter or link comes into play.

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { located } from '../../system/commands/program';
import { isTerminal } from '../../system/terminal';
import { endOf } from './children';
import { GIT_PROTOCOLS, type GitOrigin } from './origin';
import { problem } from './problems';
import type { Errand } from './project';

const SETTINGS = [
  'core.fsmonitor=false',
  'gc.auto=0',
  'maintenance.auto=false',
  'http.lowSpeedLimit=1',
  'http.lowSpeedTime=60',
];
/** Each file as it was committed, whatever the system and the user's settings. */
const ATTRIBUTES = '* -text -eol -filter -ident -working-tree-encoding -export-subst -export-ignore\n';
/** Git sets these for its hooks, and they would lead to the user's own repository. */
const LOCAL_VARIABLE =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|NAMESPACE|SHALLOW_FILE|QUARANTINE_PATH|.*OBJECT_DIR.*)$/i;
const ALL_REFS = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];
const PERCENTAGE = /\w+ \w+: +\d+%/;
const KEPT_OUTPUT = 4000;

interface Outcome {
  readonly isSuccess: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

function gitProgram(): string {
  try {
    return located({ argv: ['git'], input: undefined, folder: undefined, variables: [], timeoutMs: 0 }).argv[0];
  } catch {
    throw problem('git is needed, but is not on the PATH');
  }
}

function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !LOCAL_VARIABLE.test(name));
  const allowed = process.env.GIT_ALLOW_PROTOCOL?.split(':') ?? GIT_PROTOCOLS;
  return {
    ...Object.fromEntries(inherited),
    GIT_ALLOW_PROTOCOL: GIT_PROTOCOLS.filter((protocol) => allowed.includes(protocol)).join(':'),
    ...(isTerminal(0) ? {} : { GIT_TERMINAL_PROMPT: '0' }),
  };
}

const linesOf = (text: string): string[] => text.split(/[\r\n]+/).filter((line) => line.trim() !== '');

class Clone {
  constructor(
    private readonly folder: string,
    private readonly errand: Errand,
  ) {}

  async attempt(...words: string[]): Promise<Outcome> {
    const settings = [...SETTINGS, `core.hooksPath=${join(this.folder, 'no-hooks')}`].flatMap((text) => ['-c', text]);
    const child = spawn(gitProgram(), [`--git-dir=${this.folder}`, ...settings, ...words], {
      stdio: ['ignore', 'pipe', 'pipe'],
      env: environment(),
      windowsHide: true,
    });
    let [stdout, stderr] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      stderr = (stderr + text).slice(-KEPT_OUTPUT);
      this.errand.progress.advance(PERCENTAGE.exec(linesOf(stderr).at(-1) ?? '')?.[0] ?? '');
    });
    return { isSuccess: (await endOf(child, this.errand.interruption)) === 0, stdout, stderr };
  }

  async run(...words: string[]): Promise<void> {
    const { isSuccess, stderr } = await this.attempt(...words);
    if (!isSuccess)
      throw problem(
        [`git ${words[0]} failed`, ...linesOf(stderr).filter((line) => !PERCENTAGE.test(line))].join('\n  '),
      );
  }

  /** Not every server gives a single commit, and none knows a short hash. Then all its history is fetched. */
  async fetch(url: string, wanted: string): Promise<string> {
    const fetch = ['fetch', '--progress', '--no-tags', '--no-recurse-submodules'];
    const { isSuccess } = await this.attempt(...fetch, '--depth=1', '--', url, wanted);
    if (!isSuccess)
      await this.run(...fetch, '--update-head-ok', '--', url, ...(wanted === 'HEAD' ? [wanted] : ALL_REFS));
    const revision = isSuccess || wanted === 'HEAD' ? 'FETCH_HEAD' : wanted;
    const found = await this.attempt('rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
    if (!found.isSuccess) throw problem(`the repository has no branch, tag or commit '${wanted}'`);
    return found.stdout.trim();
  }
}

/** Gives the commit, which is the one named, or else that of the origin's ref. */
export async function archiveCommit(
  { url, ref }: GitOrigin,
  commit: string | undefined,
  archive: string,
  errand: Errand,
): Promise<string> {
  const folder = `${archive}.git`;
  const clone = new Clone(folder, errand);
  await clone.run('init', '--quiet', '--bare', '--template=');
  fs.mkdirSync(join(folder, 'info'), { recursive: true });
  fs.writeFileSync(join(folder, 'info', 'attributes'), ATTRIBUTES);
  const found = await clone.fetch(url, commit ?? ref ?? 'HEAD');
  await clone.run('archive', '--format=zip', '-0', `--output=${archive}`, found);
  return found;
}
