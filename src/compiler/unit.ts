// The state of the function being compiled, and the reading and writing of its variables.

import type { Source, Span } from '../lexer/source';
import type * as ast from '../parser/ast';
import type { Region } from './bytecode';
import type { Emitter, Slot } from './emitter';
import { Op } from './instructions';
import type { FunctionScope, Local, Resolution } from './resolver';

/** What all the functions of one source share. */
export interface Compilation {
  readonly source: Source;
  readonly resolution: Resolution;
  /** The names that `import` binds to modules. */
  readonly moduleNames: ReadonlySet<string>;
  readonly marksStatements: boolean;
  /** Compiles a nested function. Statements hold expressions and the reverse; this keeps the imports one-way. */
  readonly nest: (unit: Unit, node: ast.FunctionLiteral) => Nested;
}

export interface Nested {
  readonly child: number;
  readonly cells: readonly Slot[];
}

export interface LoopExits {
  readonly break: Region;
  readonly continue: Region;
}

export class Unit {
  readonly loops: LoopExits[] = [];
  private readonly registers = new Map<Local, Slot>();

  constructor(
    readonly compilation: Compilation,
    readonly code: Emitter,
    private readonly scope: FunctionScope,
    /** In a constructor, what `return` gives. */
    readonly constructed?: ast.Name,
  ) {}

  localOf(name: ast.Name): Local | undefined {
    return this.scope.locals.get(name);
  }

  /** Where the variable, or its cell, lives. */
  home(local: Local): Slot {
    const register = this.registers.get(local);
    if (register === undefined) throw new Error(`'${local.name}' has no register`);
    return register;
  }

  /** The register that holds the variable's value itself, if one does. */
  registerOf(name: ast.Name): Slot | undefined {
    const local = this.localOf(name);
    return local && !local.captured ? this.home(local) : undefined;
  }

  isPlaced(local: Local): boolean {
    return this.registers.has(local);
  }

  place(local: Local, register: Slot): void {
    this.registers.set(local, register);
    this.code.localNames.add(local.name);
  }

  /** Makes a register that already holds the first value the home of a new variable. */
  adopt(local: Local, register: Slot): void {
    this.place(local, register);
    if (local.captured) this.code.emit(Op.NewCell, [register, register]);
  }

  /** Declares a variable, whose first value `initialize` puts into the register that it is given. */
  declare(name: ast.Name, initialize: (register: Slot) => void): void {
    const { code } = this;
    const local = this.localOf(name);
    if (local === undefined) {
      this.temporarily((register) => {
        initialize(register);
        code.from(name).emit(Op.DefineGlobal, [code.global(name.name), register]);
      });
    } else if (local.capturedEarly) {
      const cell = code.allocate();
      code.emit(Op.Move, [cell, code.constant(null)]);
      this.adopt(local, cell);
      this.temporarily((register) => {
        initialize(register);
        this.store(name, register);
      });
    } else {
      const register = code.allocate();
      initialize(register);
      this.adopt(local, register);
    }
  }

  load(name: ast.Name, target: Slot): void {
    const local = this.localOf(name);
    if (local) this.code.emit(local.captured ? Op.GetCell : Op.Move, [target, this.home(local)]);
    else this.code.from(name).emit(Op.GetGlobal, [target, this.code.global(name.name)]);
  }

  store(name: ast.Name, value: Slot): void {
    const local = this.localOf(name);
    this.code.from(name);
    if (local) this.code.emit(local.captured ? Op.SetCell : Op.Assign, [this.home(local), value]);
    else this.code.emit(Op.SetGlobal, [this.code.global(name.name), value]);
  }

  /** Comes before the code of a statement. A stack trace taken there gives its first line. */
  mark({ start, end }: Span): void {
    if (!this.compilation.marksStatements) return;
    this.code.from({ start, end }, { start, end: start }).emit(Op.Statement, [start, end]);
  }

  /** Frees the registers that `emit` takes. */
  scoped(emit: () => void): void {
    const { top } = this.code;
    emit();
    this.code.top = top;
  }

  temporarily(emit: (register: Slot) => void): void {
    this.scoped(() => emit(this.code.allocate()));
  }
}
