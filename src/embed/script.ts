import type { Program } from '../compiler/bytecode';
import type * as compiler from '../compiler/compile';
import { disassemble } from '../compiler/disassemble';
import type { Source } from '../lexer/source';

/** Code that has compiled. Any instance, spawned or not, can run it any number of times. */
export class Script {
  /** The name that errors give it. */
  readonly file: string;
  readonly #source: Source;
  readonly #path: string | undefined;
  #program: Program | undefined;

  /** @internal Without the program, a child process has compiled the source. */
  constructor(source: Source, path?: string, program?: Program) {
    this.file = source.file;
    this.#source = source;
    this.#path = path;
    this.#program = program;
  }

  /** @internal */
  get source(): Source {
    return this.#source;
  }

  /** @internal The name of its file as it was given, if it was read from one. */
  get path(): string | undefined {
    return this.#path;
  }

  /** @internal */
  get program(): Program {
    return (this.#program ??= (require('../compiler/compile') as typeof compiler).compile(this.#source));
  }

  /** The bytecode, as text. */
  disassemble(): string {
    return disassemble(this.program.script);
  }
}
