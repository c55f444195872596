// The `blade` command.

import { Blade } from '../embed/node';
import type { BladeOptions } from '../embed/options';
import type { Script } from '../embed/script';
import { exactArguments } from '../system/process/environment';
import { sourceOfBytes } from '../system/module-files';
import { restoreFlags } from '../system/v8/flags';
import { readStandardInput, STANDARD_INPUT } from '../tools/common/files';
import { attempt, complain, print, STATUS, UsageError } from '../tools/common/outcome';
import { Fault, Halt } from '../vm/errors';
import type { Rigging } from '../vm/host';
import { parseCommandLine, usage, type CommandLine } from './arguments';
import type * as repl from './repl/repl';
import { TOOLS } from './tools';
import { VERSION_LINE } from './version';

function optionsOf({ given, allow }: CommandLine, args: readonly string[]): BladeOptions {
  const jit = given.has('eager-jit') ? 'eager' : !given.has('no-jit');
  return { args, allow, jit, compat: given.has('compat'), ownsProcess: true };
}

function compileScript(blade: Blade, path: string): Script {
  if (path !== STANDARD_INPUT) return blade.compileFile(path);
  const { file, text } = sourceOfBytes('<stdin>', readStandardInput());
  Blade.engineOf(blade).adoptScript(file, path);
  return blade.compile(text, { file });
}

function check(line: CommandLine): number {
  const blade = new Blade(optionsOf(line, []));
  const code = line.given.get('code');
  if (code !== undefined) return attempt(() => blade.compile(code));
  if (line.operands.length === 0) throw new UsageError('--check needs the files to check');
  return Math.max(...line.operands.map((path) => attempt(() => compileScript(blade, path))));
}

function run(line: CommandLine, rigging?: Rigging): number {
  const { given, operands } = line;
  const code = given.get('code');
  const blade = new Blade({ ...optionsOf(line, code === undefined ? operands.slice(1) : operands), rigging });
  Blade.engineOf(blade).vm.runsOnce = true;
  const status = attempt(() => {
    const script = code === undefined ? compileScript(blade, operands[0]) : blade.compile(code);
    if (given.has('disassemble') || given.has('emit')) print(script.disassemble());
    if (!given.has('emit')) blade.execute(script);
  });
  const closing = attempt(() => blade.close());
  return status || closing;
}

function dispatch(line: CommandLine): number | Promise<number> {
  const { given, operands, tool } = line;
  if (given.has('help') || given.has('version')) {
    print(given.has('help') ? usage() : `${VERSION_LINE}\n`);
    return STATUS.success;
  }
  const runScript = (rigging: Rigging): number => run(line, rigging);
  if (tool !== undefined) return TOOLS[tool]()({ given, operands, options: optionsOf(line, []), runScript });
  if (given.has('check')) return check(line);
  if (given.has('code') || operands.length > 0) return run(line);
  return (require('./repl/repl') as typeof repl).runRepl(optionsOf(line, []));
}

/** For the code cache. */
export function warmUp(): void {
  const sample = `
    import os
    class Sum { var total = 0; add(n) { self.total += n } }
    def fill(sum) { for n in 0..3 { if n > 0 and sum != nil sum.add(n * 2) } }
    var sum = Sum()
    fill(sum)
    echo '\${[sum.total, {key: 'text'.upper()}]}'`;
  new Blade({ stdout: () => undefined }).execute(sample);
  restoreFlags();
}

/** Gives the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    return await dispatch(parseCommandLine(exactArguments(words)));
  } catch (error) {
    if (error instanceof Halt) return error.status;
    if (!(error instanceof UsageError || error instanceof Fault)) throw error;
    complain(`blade: ${error.message}\n${error instanceof UsageError ? `\n${usage()}` : ''}`);
    return STATUS.usage;
  }
}
