// The state of the function being compiled, and the reading and writing of its variables.

import type { Source, Span } from '../lexer/source';
import type * as ast from '../parser/ast';
import type { Region, Residence } from './bytecode';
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
  readonly isInspected: boolean;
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

/** Beyond the end of any code. */
const LAST_POSITION = 2 ** 30;

export class Unit {
  readonly loops: LoopExits[] = [];
  private readonly registers = new Map<Local, Slot>();
  /** Those of the variables in scope. */
  private readonly residences: Residence[] = [];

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
    if (!this.compilation.isInspected) return;
    const isOuter = local.owner !== this.scope;
    const residence = { name: local.name, register, isOuter, start: this.code.position, end: LAST_POSITION };
    (this.code.residences ??= []).push(residence);
    this.residences.push(residence);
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
    this.code.from(name);
    if (local) this.code.emit(local.captured ? Op.GetCell : Op.Move, [target, this.home(local)]);
    else this.code.emit(Op.GetGlobal, [target, this.code.global(name.name)]);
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

  /** Between two turns of a loop, so that a debugger can stop even in one without statements. */
  markTurn(span: Span): void {
    if (this.compilation.isInspected) this.mark(span);
  }

  /** Frees the registers that `emit` takes. */
  scoped(emit: () => void): void {
    const { top } = this.code;
    const { length } = this.residences;
    emit();
    this.code.top = top;
    if (this.residences.length > length)
      for (const gone of this.residences.splice(length)) gone.end = this.code.position;
  }

  temporarily(emit: (register: Slot) => void): void {
    this.scoped(() => emit(this.code.allocate()));
  }
}
