// What a host can ask of the instance in its child process.

import type { Source } from '../../../lexer/source';
import type { Blade } from '../../blade';
import { Script } from '../../script';

/** A `Script` as it travels. */
export interface Compiled extends Source {
  readonly path?: string;
}

export type Operation = 'start' | keyof ReturnType<typeof operationsOn>;

const KEPT_SCRIPTS = 256;

/** The scripts last compiled or run, by their text. */
class ScriptCache {
  private readonly scripts = new Map<string, Script>();

  keep(script: Script): Script {
    const { scripts } = this;
    scripts.delete(script.source.text);
    scripts.set(script.source.text, script);
    if (scripts.size > KEPT_SCRIPTS) scripts.delete(scripts.keys().next().value ?? '');
    return script;
  }

  revive({ file, text, path }: Compiled): Script {
    const known = this.scripts.get(text);
    return this.keep(known?.file === file && known.path === path ? known : new Script({ file, text }, path));
  }
}

// The result is the list of the operations, so writing its type out would repeat it.
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type
export function operationsOn(blade: Blade) {
  const cache = new ScriptCache();
  const runnable = (code: string | Compiled): string | Script => (typeof code === 'string' ? code : cache.revive(code));
  return {
    run: (code: string | Compiled, file?: string): unknown => blade.run(runnable(code), { file }),
    execute: (code: string | Compiled, file?: string): void => blade.execute(runnable(code), { file }),
    runFile: (path: string): unknown => blade.runFile(path),
    compile: (code: string, file?: string): Compiled => cache.keep(blade.compile(code, { file })).source,
    compileFile: (path: string): Compiled => cache.keep(blade.compileFile(path)).source,
    call: (name: string, ...args: unknown[]): unknown => blade.call(name, ...args),
    get: (name: string): unknown => blade.get(name),
    set: (name: string, value: unknown): void => blade.set(name, value),
    defineModule: (name: string, members: object): void => blade.defineModule(name, members),
    close: (): void => blade.close(),
  };
}
