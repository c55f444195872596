import { hasPairs, indexOf, type CharIndex } from '../../../vm/values/char-index';
import { seen } from '../../../vm/values/text';

/** Converts between the places in one text as Blade counts them, in characters, and as markdown-it does, in units. */
export class Positions {
  private readonly chars: CharIndex | undefined;

  constructor(readonly text: string) {
    this.chars = seen.pairs && hasPairs(text) ? indexOf(text) : undefined;
  }

  get areAlike(): boolean {
    return this.chars === undefined;
  }

  /** The end of the text for a character past it. */
  toUnits(char: number): number {
    return this.chars === undefined ? Math.min(char, this.text.length) : this.chars.offsetOf(char);
  }

  toChars(unit: number): number {
    return this.chars === undefined ? unit : this.chars.charAt(unit);
  }
}

/** What a state has until it gets a face. */
export const NO_POSITIONS = new Positions('');
