import { Bytes } from '../../vm/values/bytes';
import { display } from '../../vm/values/display';
import { typeName, type Value } from '../../vm/values/value';
import { leadingLiteral } from '../core/numerals';
import { viewOf } from '../../system/binary';
import { formatReader, stepFault, swapNibbles, type NumberCode, type Step } from './codes';

const stepsOf = formatReader(/(.)(\*|\d*)()/gsu);

/** The values to pack. Bytes are one value to a code for text, and a value for each byte to a code for numbers. */
class Supply {
  private index = 0;
  private bytesTaken = 0;

  constructor(private readonly values: readonly Value[]) {}

  get numbersLeft(): number {
    let count = -this.bytesTaken;
    for (const value of this.values.slice(this.index)) count += value instanceof Bytes ? value.length : 1;
    return count;
  }

  private peek(step: Step): Value {
    if (this.index < this.values.length) return this.values[this.index];
    throw stepFault(step, 'too few arguments');
  }

  private pass(): void {
    this.index++;
    this.bytesTaken = 0;
  }

  text(step: Step): Uint8Array {
    const [value, start] = [this.peek(step), this.bytesTaken];
    this.pass();
    return value instanceof Bytes ? value.view.subarray(start) : viewOf(display(value));
  }

  number(step: Step): number {
    let value = this.peek(step);
    for (; value instanceof Bytes && value.length === 0; value = this.peek(step)) this.pass();
    if (value instanceof Bytes) {
      const byte = value.buffer[this.bytesTaken++];
      if (this.bytesTaken === value.length) this.pass();
      return byte;
    }
    this.pass();
    if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
    if (typeof value === 'string' && /^\s*[+-]?\.?\d/.test(value)) return leadingLiteral(value);
    const given = typeof value === 'string' ? `the string '${value.slice(0, 40)}'` : typeName(value);
    throw stepFault(step, `value ${this.index} must be a number, not ${given}`);
  }
}

/** Adds zeros, and gives the offset of the first. */
function grow(output: Bytes, size: number): number {
  const start = output.length;
  output.resize(start + size);
  return start;
}

const scratch = new DataView(new ArrayBuffer(8));

function packNumbers(output: Bytes, step: Step, code: NumberCode, supply: Supply): void {
  for (let left = step.count ?? supply.numbersLeft; left > 0; left--) {
    const value = supply.number(step);
    if (code.isInteger && !Number.isFinite(value)) throw stepFault(step, `${display(value)} is not an integer`);
    code.write(scratch, 0, value);
    for (let at = 0; at < code.size; at++) output.push(scratch.getUint8(at));
  }
}

function packHex(output: Bytes, step: Step, lowFirst: boolean, text: Uint8Array): void {
  const digits = Buffer.from(text.subarray(0, step.count)).toString('latin1');
  const fault = digits.search(/[^\da-f]/i);
  if (fault >= 0) throw stepFault(step, `illegal hex digit at index ${fault} of the value`);
  if (digits.length < (step.count ?? 0))
    throw stepFault(step, `not enough hex digits: need ${step.count ?? 0}, have ${digits.length}`);
  const bytes = Buffer.from(`${digits}0`, 'hex');
  output.append(lowFirst ? bytes.map(swapNibbles) : bytes);
}

const whole = (text: Uint8Array): Uint8Array => text;

/** Values that the format has no code for are left out. `keptOf` gives the part of a text that is copied. */
export function pack(format: string, values: readonly Value[], keptOf = whole): Bytes {
  const [output, supply] = [Bytes.zeros(0), new Supply(values)];
  for (const step of stepsOf(format)) {
    const { code, count } = step;
    switch (code.kind) {
      case 'number':
        packNumbers(output, step, code, supply);
        break;
      case 'text': {
        const [text, terminator] = [supply.text(step), code.ending === 'nul' ? 1 : 0];
        const size = count ?? text.length + terminator;
        const start = grow(output, size);
        output.buffer.fill(code.filler, start, start + size);
        output.buffer.set(keptOf(text).subarray(0, Math.max(0, size - terminator)), start);
        break;
      }
      case 'hex':
        packHex(output, step, code.lowFirst, supply.text(step));
        break;
      case 'skip':
        grow(output, count ?? 1);
        break;
      case 'back':
        if ((count ?? 1) > output.length) throw stepFault(step, `cannot go back so far from offset ${output.length}`);
        output.resize(output.length - (count ?? 1));
        break;
      case 'seek':
        output.resize(count ?? 1);
    }
  }
  return output;
}
