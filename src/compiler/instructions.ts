// The instruction set.
//
// A function's code is a flat array: an opcode, its operands, the next opcode. Operands name slots of the function's
// frame, which holds its registers and, after them, its constants. The registers start with `self` (in a method),
// the parameters and the captured cells, in that order.

/** `r` is the register written. Each opcode's operands stand in `OPERANDS` below. */
export enum Op {
  /** r = value */
  Move,
  /** r = value, refusing empty */
  Assign,
  /** r = a cell that holds value; a variable that a closure captures lives in one */
  NewCell,
  /** r = what the cell holds */
  GetCell,
  /** cell holds value, refusing empty */
  SetCell,
  /** r = the module's variable, or else the built-in of that name */
  GetGlobal,
  SetGlobal,
  DefineGlobal,

  // r = left OPERATOR right. The operator table in vm/operators.ts says what each means.
  Add,
  Subtract,
  Multiply,
  Divide,
  FloorDivide,
  Modulo,
  Power,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  Less,
  Greater,
  Equal,
  /** r = lower..upper */
  NewRange,
  Negate,
  BitNot,
  Not,
  /** r = the value as `${}` shows it */
  Stringify,

  NewList,
  /** Adds the values to a list, for a literal too long for one NewList */
  AppendItems,
  /** r = a dictionary with the keys of one of the chunk's records */
  NewRecord,
  /** r = a function of a child chunk over the cells */
  NewClosure,
  /** r = a class; without a value it has no parent */
  NewClass,
  /** Gives a class a field, static if the flag is set */
  DefineField,
  /** Gives a class a method, static if the flag is set, of a child chunk over the cells */
  DefineMethod,
  /** Gives a class, or the built-in type that a string names, a method of a child chunk over the cells */
  Extend,

  GetIndex,
  SetIndex,
  /** r = object[from, to] */
  Slice,
  GetMember,
  SetMember,
  /** r = what `object.member()` would call; for objects that are probably modules */
  GetCallee,
  /** r = the superclass's method, bound to self */
  GetParentMember,

  Call,
  /** r = object.member(values) */
  Invoke,
  /** r = the superclass's method called on self; a member without a name is the constructor */
  InvokeParent,
  Return,

  /** Only forward, to the end of an enclosing block */
  Jump,
  /** Jumps if the truth of the value, or of the comparison, equals the flag */
  JumpIf,
  JumpIfLess,
  JumpIfGreater,
  JumpIfEqual,
  /** Jumps through one of the chunk's switch tables */
  Switch,
  /** Precedes a loop, which may be translated by itself; the count is of the registers that outlive it */
  EnterLoop,
  /** Back to the start of an enclosing loop */
  Repeat,
  /** Starts a `for` over the value. Its state takes four registers: subject, position, key, item */
  ForStart,
  /** Sets key and item, or jumps when there are no more */
  ForNext,
  /** Makes the loop go on from the key, which its body may have assigned */
  ForSeek,
  /** Starts a `for` over lower..upper with no range object. Its state: next, end, direction, item */
  CountStart,
  CountNext,

  Echo,
  /** Hands the REPL the value of an expression */
  Show,
  Raise,
  /** Raises for a failed assertion */
  Fail,
  /** r = the module at the path, run if this is its first import, under the name */
  Import,
  /** r = the module's member */
  ImportMember,
  /** Copies the module's public members into the running module */
  ImportAll,
  /** Tells the VM's `onStatement` of the source from start to end. Only `marksStatements` emits it */
  Statement,
  /** Follows each call, and tells the VM's inspector. Only `isInspected` emits it */
  Land,
}

/** `values` is a count followed by that many slots, and comes last. The five before it index tables of the chunk. */
export type OperandKind =
  | 'result'
  | 'register'
  | 'value'
  | 'target'
  | 'number'
  | 'global'
  | 'member'
  | 'child'
  | 'record'
  | 'switch'
  | 'values';

const UNARY = ['result', 'value'] as const;
const BINARY = ['result', 'value', 'value'] as const;
const BRANCH = ['target', 'number', 'value', 'value'] as const;

export const OPERANDS: Readonly<Record<Op, readonly OperandKind[]>> = {
  [Op.Move]: UNARY,
  [Op.Assign]: UNARY,
  [Op.NewCell]: UNARY,
  [Op.GetCell]: ['result', 'register'],
  [Op.SetCell]: ['register', 'value'],
  [Op.GetGlobal]: ['result', 'global'],
  [Op.SetGlobal]: ['global', 'value'],
  [Op.DefineGlobal]: ['global', 'value'],
  [Op.Add]: BINARY,
  [Op.Subtract]: BINARY,
  [Op.Multiply]: BINARY,
  [Op.Divide]: BINARY,
  [Op.FloorDivide]: BINARY,
  [Op.Modulo]: BINARY,
  [Op.Power]: BINARY,
  [Op.BitAnd]: BINARY,
  [Op.BitOr]: BINARY,
  [Op.BitXor]: BINARY,
  [Op.ShiftLeft]: BINARY,
  [Op.ShiftRight]: BINARY,
  [Op.ShiftRightUnsigned]: BINARY,
  [Op.Less]: BINARY,
  [Op.Greater]: BINARY,
  [Op.Equal]: BINARY,
  [Op.NewRange]: BINARY,
  [Op.Negate]: UNARY,
  [Op.BitNot]: UNARY,
  [Op.Not]: UNARY,
  [Op.Stringify]: UNARY,
  [Op.NewList]: ['result', 'values'],
  [Op.AppendItems]: ['register', 'values'],
  [Op.NewRecord]: ['result', 'record', 'values'],
  [Op.NewClosure]: ['result', 'child', 'values'],
  [Op.NewClass]: ['result', 'value', 'values'],
  [Op.DefineField]: ['register', 'number', 'value', 'value'],
  [Op.DefineMethod]: ['register', 'number', 'child', 'values'],
  [Op.Extend]: ['value', 'child', 'values'],
  [Op.GetIndex]: BINARY,
  [Op.SetIndex]: ['value', 'value', 'value'],
  [Op.Slice]: ['result', 'value', 'value', 'value'],
  [Op.GetMember]: ['result', 'value', 'member'],
  [Op.SetMember]: ['value', 'member', 'value'],
  [Op.GetCallee]: ['result', 'value', 'member'],
  [Op.GetParentMember]: ['result', 'value', 'member', 'value'],
  [Op.Call]: ['result', 'value', 'values'],
  [Op.Invoke]: ['result', 'value', 'member', 'values'],
  [Op.InvokeParent]: ['result', 'value', 'member', 'value', 'values'],
  [Op.Return]: ['value'],
  [Op.Jump]: ['target'],
  [Op.JumpIf]: ['target', 'number', 'value'],
  [Op.JumpIfLess]: BRANCH,
  [Op.JumpIfGreater]: BRANCH,
  [Op.JumpIfEqual]: BRANCH,
  [Op.Switch]: ['target', 'switch', 'value'],
  [Op.EnterLoop]: ['target', 'number'],
  [Op.Repeat]: ['target'],
  [Op.ForStart]: ['register', 'value'],
  [Op.ForNext]: ['target', 'register'],
  [Op.ForSeek]: ['register', 'value'],
  [Op.CountStart]: ['register', 'value', 'value'],
  [Op.CountNext]: ['target', 'register'],
  [Op.Echo]: ['value'],
  [Op.Show]: ['value'],
  [Op.Raise]: ['value'],
  [Op.Fail]: ['value'],
  [Op.Import]: BINARY,
  [Op.ImportMember]: BINARY,
  [Op.ImportAll]: ['value'],
  [Op.Statement]: ['number', 'number'],
  [Op.Land]: [],
};

/** How many registers the state of a `for` loop takes, and where its parts are. */
export const LOOP_STATE = { size: 4, position: 1, key: 2, item: 3 } as const;

/** The position of a loop whose subject is not a list, and so is walked by a cursor. */
export const CURSOR_POSITION = -1;

export interface Instruction {
  readonly op: Op;
  readonly at: number;
  readonly next: number;
  /** Every operand but the `values`. */
  readonly operands: readonly number[];
  readonly values: readonly number[];
}

export function decode(code: Int32Array, at: number): Instruction {
  const op: Op = code[at];
  const kinds = OPERANDS[op];
  const fixedEnd = at + 1 + kinds.length;
  const hasValues = kinds[kinds.length - 1] === 'values';
  const next = hasValues ? fixedEnd + code[fixedEnd - 1] : fixedEnd;
  const operands = Array.from(code.subarray(at + 1, hasValues ? fixedEnd - 1 : fixedEnd));
  return { op, at, next, operands, values: Array.from(code.subarray(fixedEnd, next)) };
}

export function instructionsOf(code: Int32Array, start = 0, end = code.length): Instruction[] {
  const instructions: Instruction[] = [];
  for (let at = start; at < end; at = instructions[instructions.length - 1].next) instructions.push(decode(code, at));
  return instructions;
}
