// Bytecode as text, for `blade -d`. Indentation shows the regions.

import { lineAt } from '../lexer/source';
import { originOf, type Chunk, type Constant } from './bytecode';
import { instructionsOf, Op, OPERANDS, type Instruction, type OperandKind } from './instructions';

export function disassemble(chunk: Chunk): string {
  const heading = `== ${chunk.name}: ${chunk.paramCount} parameters, ${chunk.cellNames.length} cells, ${chunk.registerCount} registers ==`;
  const ends: number[] = [];
  let opened = 0;
  const lines = instructionsOf(chunk.code).map((instruction) => {
    for (; opened < chunk.regions.length && chunk.regions[opened].start <= instruction.at; opened++) {
      while (ends[ends.length - 1] <= chunk.regions[opened].start) ends.pop();
      ends.push(chunk.regions[opened].end);
    }
    while (ends[ends.length - 1] <= instruction.at) ends.pop();
    const line = lineAt(chunk.source, originOf(chunk, instruction.at).traced);
    const place = `${String(instruction.at).padStart(5, '0')} ${String(line).padStart(5)}`;
    return `${place}  ${'  '.repeat(ends.length)}${describe(chunk, instruction)}`;
  });
  return [`${[heading, ...lines].join('\n')}\n`, ...chunk.children.map(disassemble)].join('\n');
}

function describe(chunk: Chunk, { op, operands, values }: Instruction): string {
  const described = OPERANDS[op].map((kind, index) =>
    kind === 'values'
      ? `(${values.map((slot) => describeOperand(chunk, 'value', slot)).join(', ')})`
      : describeOperand(chunk, kind, operands[index]),
  );
  return `${Op[op]} ${described.join(', ')}`;
}

function spell(constant: Constant | undefined): string {
  if (constant === undefined) return 'empty';
  return typeof constant === 'string' ? JSON.stringify(constant) : String(constant ?? 'nil');
}

function describeOperand(chunk: Chunk, kind: Exclude<OperandKind, 'values'>, operand: number): string {
  switch (kind) {
    case 'result':
    case 'register':
    case 'value':
      return operand < chunk.registerCount ? `r${operand}` : spell(chunk.constants[operand - chunk.registerCount]);
    case 'target':
      return `-> ${operand}`;
    case 'number':
      return String(operand);
    case 'global':
      return chunk.globals[operand];
    case 'member':
      return `.${chunk.members[operand].name}`;
    case 'child':
      return `<${chunk.children[operand].name}>`;
    case 'record':
      return `{${chunk.records[operand].map(spell).join(', ')}}`;
    case 'switch':
      return `{${Array.from(chunk.switches[operand], ([value, target]) => `${spell(value)} -> ${target}`).join(', ')}}`;
  }
}
