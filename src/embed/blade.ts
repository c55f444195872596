import { disassemble } from '../compiler/disassemble';
import type { Program } from '../compiler/bytecode';
import { normalizeText } from '../lexer/decode';
import type { Source } from '../lexer/source';
import { asFault } from '../stdlib/system/errors';
import { readSource } from '../stdlib/system/module-files';
import { Fault } from '../vm/errors';
import { Namespace } from '../vm/values/module';
import type { Value } from '../vm/values/value';
import { getGlobal } from '../vm/variables';
import { Bridge } from './bridge';
import { Engine } from './engine';
import { BladeError, plainDiagnostic } from './error';
import type { BladeOptions } from './options';

export interface RunOptions {
  /** The name that errors give the code. If it is an absolute path, relative imports start from there. */
  readonly file?: string;
}

const programs = new WeakMap<Script, { readonly program: Program; readonly path?: string }>();

/** Compiled code. Any instance can run it, any number of times. */
export class Script {
  private constructor(readonly file: string) {}

  /** @internal */
  static of(program: Program, path?: string): Script {
    const script = new Script(program.script.source.file);
    programs.set(script, { program, path });
    return script;
  }

  /** The bytecode, as text. */
  disassemble(): string {
    return disassemble(contentsOf(this).program.script);
  }
}

function contentsOf(script: Script): { readonly program: Program; readonly path?: string } {
  const contents = programs.get(script);
  if (contents === undefined) throw new TypeError('expected Blade source as a string, or a script from compile()');
  return contents;
}

/** One Blade world: its variables, modules and permissions. Every method throws a `BladeError` when the script fails. */
export class Blade {
  readonly #engine: Engine;
  readonly #bridge: Bridge;

  /** @internal The REPL looks inside, to complete names and to share standard input. */
  static engineOf(blade: Blade): Engine {
    return blade.#engine;
  }

  constructor(options: BladeOptions = {}) {
    this.#engine = new Engine(options);
    this.#bridge = new Bridge(this.#engine);
  }

  /** Runs the code, and gives the value of its last statement if that is an expression. Its variables stay. */
  run(code: string | Script, options?: RunOptions): unknown {
    const script = typeof code === 'string' ? this.compile(code, options) : code;
    return this.#execute(script, (result) => this.#bridge.toHost(result));
  }

  /** As `run`, but gives nothing, and so copies nothing. */
  execute(code: string | Script, options?: RunOptions): void {
    this.#execute(typeof code === 'string' ? this.compile(code, options) : code, () => undefined);
  }

  /** Runs a script, or the `index.b` of a folder. The script needs no permission to be read. */
  runFile(path: string): unknown {
    return this.run(this.compileFile(path));
  }

  /** Checks the syntax, and runs nothing. */
  compile(code: string, { file = this.#engine.main.file }: RunOptions = {}): Script {
    return this.#compile({ file, text: normalizeText(code) });
  }

  compileFile(path: string): Script {
    let source: Source;
    try {
      source = readSource(path);
    } catch (error) {
      const fault = asFault(error);
      if (!(fault instanceof Fault)) throw error;
      throw new BladeError(
        { ...plainDiagnostic('FileError', `${path}: ${fault.message}`), file: path },
        { cause: error },
      );
    }
    return this.#compile(source, path);
  }

  /** Calls a function or class that a script has declared. */
  call(name: string, ...args: unknown[]): unknown {
    const { vm, main } = this.#engine;
    return this.#engine.enter(() => this.#bridge.call(this.#lookUp(name) ?? getGlobal(vm, main.variable(name)), args));
  }

  /** A copy of a top-level variable, or `undefined` if there is none. */
  get(name: string): unknown {
    return this.#engine.enter(() => this.#bridge.toHost(this.#lookUp(name)));
  }

  /** Declares a top-level variable, or assigns it. */
  set(name: string, value: unknown): void {
    this.#engine.enter(() => this.#engine.main.define(name, this.#bridge.toBlade(value, name)));
  }

  /** Makes `import name` give these members. It hides any other module of the name. */
  defineModule(name: string, members: object): void {
    this.#engine.enter(() => {
      const namespace = new Namespace(`<module ${name}>`);
      for (const [member, value] of Object.entries(members))
        namespace.define(member, this.#bridge.toBlade(value, member));
      this.#engine.vm.modules.provided.set(name, namespace);
    });
  }

  /** Closes the files, and stops the threads, that scripts have left open. An instance without any needs no closing. */
  close(): void {
    this.#engine.close();
  }

  #lookUp(name: string): Value {
    return this.#engine.main.get(name) ?? this.#engine.vm.builtins.global(name);
  }

  #compile(source: Source, path?: string): Script {
    const { vm } = this.#engine;
    const interactive = vm.host.interactive && path === undefined;
    return this.#engine.explaining(() => Script.of(vm.compile(source, { interactive }), path));
  }

  #execute<T>(script: Script, finish: (result: Value) => T): T {
    const { program, path } = contentsOf(script);
    const engine = this.#engine;
    return engine.enter(() => {
      if (path !== undefined) engine.adoptScript(script.file, path);
      engine.vm.modules.prepare(program);
      return finish(engine.vm.execute(program.script, engine.main));
    });
  }
}
