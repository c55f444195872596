// Class declarations and extensions -> instructions.

import type * as ast from '../parser/ast';
import { operand } from './expressions';
import { Op } from './instructions';
import type { Unit } from './unit';

const BUILT_IN_TYPES = ['string', 'list', 'dict', 'bytes', 'range', 'file'];

/** In an extension, the name of a built-in type is no variable. */
export const namesBuiltInType = (target: ast.Name): boolean => BUILT_IN_TYPES.includes(target.name);

export function classDeclaration(unit: Unit, node: ast.Class): void {
  const { code } = unit;
  const { name, superclass, extending } = node;
  unit.declare(name, (register) =>
    unit.scoped(() => {
      const parents = superclass ? [operand(unit, superclass.name)] : [];
      code.from(superclass?.name ?? name).emit(Op.NewClass, [register, code.constant(name.name)], parents);
    }),
  );
  unit.scoped(() => (extending ? extension(unit, node, extending) : members(unit, node)));
}

function members(unit: Unit, { name, superclass, members: declared }: ast.Class): void {
  const { code } = unit;
  if (superclass) unit.declare(superclass.slot, (register) => unit.load(superclass.name, register));
  const owner = operand(unit, name);
  for (const member of declared) {
    const isStatic = Number(member.isStatic);
    if (member.kind === 'method') {
      const { child, cells } = unit.compilation.nest(unit, member.value);
      code.emit(Op.DefineMethod, [owner, isStatic, child], cells);
      continue;
    }
    unit.scoped(() => {
      const value = member.value ? operand(unit, member.value) : code.constant(null);
      code.from(member.name).emit(Op.DefineField, [owner, isStatic, code.constant(member.name.name), value]);
    });
  }
}

function extension(unit: Unit, node: ast.Class, target: ast.Name): void {
  const { code } = unit;
  const extended = namesBuiltInType(target) ? code.constant(target.name) : operand(unit, target);
  for (const member of node.members) {
    if (member.kind !== 'method') continue;
    const { child, cells } = unit.compilation.nest(unit, member.value);
    code.from(target).emit(Op.Extend, [extended, child], cells);
  }
}
