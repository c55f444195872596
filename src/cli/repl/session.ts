// The Blade instance behind the REPL: it runs inputs, and says when one is whole.

import { Blade } from '../../embed/node';
import type { Engine } from '../../embed/engine';
import { BladeError } from '../../embed/error';
import type { BladeOptions } from '../../embed/options';
import type { Script } from '../../embed/script';
import { StandardInput } from '../../system/streams/standard-input';
import type { Vm } from '../../vm/vm';
import { report, STATUS } from '../../tools/common/outcome';
import { isCommand, openBrackets } from './syntax';

export const PROMPT = '%> ';
export const CONTINUATION_PROMPT = '.. ';

const LOOKAHEAD_BYTES = 256;
/** Past this, parsing a block again at each of its lines would make a paste slow. */
const LONG_BLOCK = 2000;

export class Session {
  readonly blade: Blade;
  readonly engine: Engine;
  readonly vm: Vm;
  readonly input: StandardInput;
  /** Set once the session is to end. */
  exitStatus: number | undefined = undefined;

  constructor(options: BladeOptions) {
    this.blade = new Blade({ ...options, interactive: true });
    this.engine = Blade.engineOf(this.blade);
    this.vm = this.engine.vm;
    this.input = this.vm.service(StandardInput);
  }

  /** Whether to run the text now. Lines that are already waiting, from a paste or a pipe, have a say. */
  isWhole(text: string): boolean {
    if (isCommand(text)) return true;
    const [next = ''] = /^.*\S.*$/m.exec(this.input.peek(LOOKAHEAD_BYTES)) ?? [];
    const isIndented = /^[ \t]/.test(next);
    if (isIndented && text.length > LONG_BLOCK) return false;
    const error = this.syntaxErrorIn(text);
    if (error?.incomplete) return false;
    // The rest of a block that has a mistake must not run as if it stood alone.
    if (error) return !((isIndented || /^[)\]}]/.test(next)) && openBrackets(text) > 0);
    return !(/^\s*(else|as)\b/.test(next) && this.canBegin(`${text}\n${next}`));
  }

  /** A script comes from a file, so its errors quote their line, which the user has not just typed. */
  run(code: string | Script): void {
    // The wait at the prompt counts as a sleep: the input sees what threads have done, and they what it does.
    const synchronized = (): void => {
      this.vm.synchronize();
      try {
        this.blade.execute(code);
      } finally {
        this.vm.synchronize();
      }
    };
    this.attempt(() => this.engine.enter(synchronized), typeof code === 'string');
  }

  /** Reports a failure. Most leave the session open. */
  attempt(action: () => void, brief = true): void {
    try {
      action();
    } catch (error) {
      const status = report(error, { brief });
      if (error instanceof BladeError && error.status !== undefined) this.exitStatus = status;
      else if (status === STATUS.interrupted) this.interrupted();
    }
  }

  print(text: string): void {
    this.vm.host.stdout.write(`${text}\n`);
  }

  complain(text: string): void {
    this.vm.host.stderr.write(`${text}\n`);
  }

  private interrupted(): void {
    if (this.input.isTerminal) {
      this.input.discard();
      this.complain('\nInterrupted');
    } else {
      this.exitStatus = STATUS.interrupted;
    }
  }

  private canBegin(text: string): boolean {
    return this.syntaxErrorIn(text)?.incomplete !== false;
  }

  private syntaxErrorIn(text: string): BladeError | undefined {
    try {
      this.blade.compile(text);
      return undefined;
    } catch (error) {
      if (error instanceof BladeError) return error;
      throw error;
    }
  }
}
