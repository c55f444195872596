// Decides which tier runs what, and links translated code to what it calls.
//
// A function is translated once it is hot, at its first call if it has a loop, and as soon as translated code calls it.
// A script that runs once, or a function too large for V8 to optimise, is interpreted, and has its loops translated:
// the outermost that are small enough.

import { toCallable, type Callable } from '../calls';
import { checkNoArguments } from '../classes';
import type { MemberSite } from '../member-site';
import { findCallee, findParentMethod, isMethod } from '../members';
import type { LoopEntry, Routine } from '../routine';
import { BladeClass, Instance, shortcutKey } from '../values/class';
import {
  BladeMethod,
  BoundMethod,
  Closure,
  runBound,
  type Cell,
  type Entry,
  type Method,
  type MethodEntry,
} from '../values/function';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { translateConstructor } from './constructors';
import { canGenerateCode } from './generator';
import { translateFunction, translateLoop, translateMethod } from './translator';

const HOT_CALLS = 40;
/** In words of bytecode. Beyond this, its translation may be too large for V8's usual budget. */
const LARGE_CHUNK = 1500;

export interface Runner {
  readonly run: Entry;
}

let codeGenerationWorks: boolean | undefined;

/** `undefined` where the code is too large, or nests too deeply for V8's parser, or the stack is nearly full. */
function attempt<T>(translate: () => T): T | undefined {
  try {
    return translate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export class Tiers {
  private readonly isOff: boolean;
  /** The operators that some class defines. Code translated before then takes the slow path for them. */
  readonly overloaded = new Set<string>();
  /** What `linkMember` last found. Its caller calls this at once. */
  linked: MethodEntry = () => undefined;
  /**
   * V8 keeps its usual budgets. Raised ones apply to our own code too, which every worker compiles for itself: for a
   * program that mostly synchronises, that costs far more than it gains.
   */
  isThrifty = false;
  /** Whether all translated code can be suspended. What was translated before this was set hands over to `renew`. */
  savesFrames = false;
  private found: Callable | undefined = undefined;

  constructor(private readonly vm: Vm) {
    this.isOff = vm.host.jit === 'off';
  }

  private get canTranslate(): boolean {
    return !this.isOff && (codeGenerationWorks ??= canGenerateCode());
  }

  /** Changes whenever translations must do more than before. */
  private get edition(): number {
    return Number(this.vm.polls) + Number(this.savesFrames);
  }

  /** Gives the closure a translation that saves its frames, in place of the stale one. */
  renew(closure: Closure, stale: Entry): Callable {
    if (closure.routine.entry === stale) closure.routine.entry = undefined;
    closure.run = undefined;
    return this.link(closure);
  }

  /** Shortcuts to a method's stale translation are everywhere, so that stays, and calls what this gives. */
  renewMethod(routine: Routine, stale: Routine['methodEntry'], cells: readonly Cell[]): MethodEntry {
    if (routine.methodEntry === stale) routine.methodEntry = undefined;
    return this.entryOf(new BladeMethod(routine, cells));
  }

  /** Sets V8 up to translate the routine. Gives the size of the largest function that it will optimise, if unusual. */
  tuneFor({ chunk }: Routine): number | undefined {
    if (this.isThrifty && chunk.code.length < LARGE_CHUNK) return undefined;
    // The flags are the whole process's, so with threads there is one setting: none may lower what another has raised.
    return this.vm.host.tuneEngine?.(chunk.kind === 'method' || this.vm.polls || !this.vm.runsOnce);
  }

  /** For a thrifty VM that has turned out to compute. What V8 has optimised, it does again. */
  spend(): void {
    this.isThrifty = false;
    if (this.vm.host.tuneEngine?.(true) !== undefined) this.vm.stack.deoptimize();
  }

  /** Hears of each method that a class gets. */
  noteMethod(name: string): void {
    if (!/^[\w@]/.test(name)) this.overloaded.add(name);
  }

  /** Counts a call from the depth, and says whether to make it through `run` rather than interpret it. */
  runsNatively(callee: Closure | BladeMethod, depth: number): boolean {
    if (this.isOff || depth >= this.vm.stack.nativeDepth) return false;
    if (callee.run !== undefined) return true;
    const { routine } = callee;
    const isHot = ++routine.calls > HOT_CALLS || (routine.hasLoop && routine.chunk.kind !== 'script');
    if (!(isHot || this.vm.host.jit === 'eager') || !this.canTranslate) return false;
    if (callee instanceof Closure) this.link(callee);
    else this.entryOf(callee);
    return true;
  }

  /** What to `run` in order to call the value many times over, from native code that wants a call site of its own. */
  repeatedly(callee: Value, times: number): Runner {
    const { vm } = this;
    vm.needThread();
    if (callee instanceof Closure) {
      callee.routine.calls += times;
      if (this.runsNatively(callee, vm.stack.depth)) return callee as Runner;
    }
    return { run: (_depth, _count, ...args) => vm.call(callee, ...args) };
  }

  loopAt(routine: Routine, at: number, depth: number): LoopEntry | undefined {
    if (depth >= this.vm.stack.nativeDepth || !this.canTranslate) return undefined;
    if (routine.loopsEdition !== this.edition) routine.loops.clear();
    routine.loopsEdition = this.edition;
    if (!routine.loops.has(at)) {
      const loop = attempt(() => translateLoop(this.vm, routine, at));
      routine.loops.set(at, loop);
    }
    return routine.loops.get(at);
  }

  /** What calling the value calls, with its `run` in place. */
  link(value: Value): Callable {
    const callee = toCallable(value);
    if (callee.run !== undefined) return callee;
    if (callee instanceof Closure) {
      callee.run = callee.routine.entry ??=
        attempt(() => translateFunction(this.vm, callee.routine)) ?? this.interpretedFunction();
    } else if (callee instanceof BladeClass) {
      callee.run = translateConstructor(this.vm, callee, callee.initializer && this.entryOf(callee.initializer));
    } else if (callee instanceof BoundMethod) {
      this.entryOf(callee.method);
      callee.run = runBound;
    }
    return callee;
  }

  /** Makes `linked` the entry for `self.name(...)`. Leaves a shortcut for next time where one is sure to stay right. */
  linkMember(site: MemberSite, self: Value): void {
    const target = findCallee(this.vm, site, self);
    if (!isMethod(target)) {
      this.found = this.link(target);
      this.linked = this.callFound;
      return;
    }
    this.linked = this.entryOf(target);
    if (self instanceof BladeClass) self[shortcutKey(site.name)] = this.linked;
    else if (self instanceof Instance) leaveShortcut(self.class, site.name, this.linked);
  }

  /** An operator method gets its shortcut at its first use. */
  linkOperator(owner: BladeClass, symbol: string, method: Method): void {
    if (this.canTranslate) owner.prototype[shortcutKey(symbol)] ??= this.entryOf(method);
  }

  linkParent(site: MemberSite, superclass: BladeClass): MethodEntry {
    const method = findParentMethod(superclass, site);
    if (method === undefined) {
      return (self, _depth, count) => {
        checkNoArguments(superclass, count);
        return self;
      };
    }
    const entry = this.entryOf(method);
    if (superclass.methods.has(site.name)) leaveShortcut(superclass, site.name, entry);
    return entry;
  }

  private readonly callFound: MethodEntry = (_self, depth, count, ...args) => this.found?.run?.(depth, count, ...args);

  private entryOf(method: Method): MethodEntry {
    if (!(method instanceof BladeMethod)) return method.run;
    const { routine, cells } = method;
    routine.methodEntry ??= attempt(() => translateMethod(this.vm, routine)) ?? this.interpretedMethod(routine);
    return (method.run ??= routine.methodEntry(cells));
  }

  private interpretedFunction(): Entry {
    const { vm } = this;
    return function (this: Closure, depth, count, ...args) {
      vm.stack.depth = depth;
      return vm.interpret(this.routine, this.routine.frameFor(undefined, args.slice(0, count), this.cells));
    };
  }

  private interpretedMethod(routine: Routine): NonNullable<Routine['methodEntry']> {
    const { vm } = this;
    return (cells) =>
      (self, depth, count, ...args) => {
        vm.stack.depth = depth;
        return vm.interpret(routine, routine.frameFor(self, args.slice(0, count), cells));
      };
  }
}

function leaveShortcut(owner: BladeClass, name: string, entry: MethodEntry): void {
  if (!owner.hideable.has(name)) owner.prototype[shortcutKey(name)] = entry;
}
