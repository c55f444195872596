// What Tab offers.

import fs from 'node:fs';
import { endsInCode, isAny } from '../../lexer/half-typed';
import { scan } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';
import { succeeds } from '../../system/errors';
import { folderPart } from '../../system/paths';
import { ModuleSpec } from '../../vm/declare/specs';
import { memberNames } from '../../vm/members';
import { COMMANDS, expandHome } from './commands';
import { helpNames } from './help';
import { valueAtEnd } from './inspection';
import type { Session } from './session';

export interface Completions {
  /** What has been typed of the word. Each candidate starts with it. */
  readonly stem: string;
  readonly candidates: readonly string[];
}

function matching(stem: string, words: readonly string[]): Completions {
  const candidates = [...new Set(words)].filter((word) => word.startsWith(stem));
  // Private names and dotfiles are offered only once their first character is typed.
  return { stem, candidates: candidates.filter((word) => stem !== '' || !/^[_.]/.test(word)).sort() };
}

/** Completes the last part of a dotted name, from whole dotted names. */
function matchingPath(typed: string, paths: readonly string[]): Completions {
  const start = typed.lastIndexOf('.') + 1;
  const parts = paths.filter((path) => path.startsWith(typed)).map((path) => path.slice(start).split('.')[0]);
  return matching(typed.slice(start), parts);
}

function fileNames({ vm }: Session, typed: string): Completions {
  const folder = folderPart(typed);
  let entries: fs.Dirent[] = [];
  if (vm.host.permissions.has('files'))
    succeeds(() => (entries = fs.readdirSync(expandHome(folder) || '.', { withFileTypes: true })));
  return matching(
    typed.slice(folder.length),
    entries.map((entry) => entry.name + (entry.isDirectory() ? '/' : '')),
  );
}

function moduleNames({ vm, engine }: Session, typed: string): Completions {
  const [head] = typed.split('.');
  const members = typed.includes('.') ? [...(vm.library.module(head)?.members.values() ?? [])] : [];
  const submodules = members.flatMap((member) => (member instanceof ModuleSpec ? [member.name] : []));
  // The finder looks beside the last part of a path, so there has to be one.
  const onDisk = vm.host.modules.alternatives(`${typed}_`, engine.main.file);
  return matchingPath(typed, [...vm.library.moduleNames, ...vm.modules.provided.keys(), ...submodules, ...onDisk]);
}

function namesInCode(session: Session, before: string): string[] {
  const { vm, engine } = session;
  const [, imported] = (/\bimport\s+([\w.]+)\s*\{[\w\s,]*$/.exec(before) ?? []) as (string | undefined)[];
  if (imported !== undefined) return [...(vm.library.module(imported)?.members.keys() ?? [])];
  const { tokens } = scan(before);
  if (isAny(tokens.at(-1), t.Dot)) {
    const owner = valueAtEnd(session, tokens.slice(0, -1));
    return memberNames(vm, owner).filter((name) => t.isWord(name) && !t.isKeyword(name));
  }
  // Parameters and locals of the block being typed exist nowhere else yet.
  const typed = tokens.filter((token, at) => isAny(token, t.Name) && !isAny(tokens[at - 1], t.Dot));
  return [...engine.main.names, ...vm.builtins.globalNames, ...t.keywords(), ...typed.map(({ image }) => image)];
}

/** `text` is the input up to the cursor. */
export function complete(session: Session, text: string): Completions {
  const [, command, argument] = (/^\s*(\.\w*)(?:\s+(.*))?$/.exec(text) ?? []) as (string | undefined)[];
  if (command !== undefined) {
    if (argument === undefined) return matching(command, [...COMMANDS.keys()]);
    if (command === '.load') return fileNames(session, argument);
    return matchingPath(argument, command === '.help' ? helpNames(argument) : []);
  }
  if (!endsInCode(text)) return matching('', []);
  const [, path] = (/\bimport\s+([\w.]*)$/.exec(text) ?? []) as (string | undefined)[];
  if (path !== undefined) return moduleNames(session, path);
  const [stem] = /(?<!\w)\w*$/.exec(text) ?? [''];
  return matching(stem, namesInCode(session, text.slice(0, text.length - stem.length)));
}
