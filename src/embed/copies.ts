/**
 * The containers of one crossing. Each copy is made empty and filled later, so that no depth can overflow the stack.
 * Most crossings have only one, and so need no Map.
 */
export class Copies<Original extends object, Copy> {
  private first: Original | undefined = undefined;
  private firstCopy: Copy | undefined = undefined;
  private others: Map<Original, Copy> | undefined = undefined;

  get(original: object): Copy | undefined {
    return original === this.first ? this.firstCopy : this.others?.get(original as Original);
  }

  add(original: Original, copy: Copy): Copy {
    if (this.first === undefined) {
      this.first = original;
      this.firstCopy = copy;
    } else {
      (this.others ??= new Map()).set(original, copy);
    }
    return copy;
  }

  /** Reaches those that are added meanwhile too. */
  fillAll(fill: (original: Original, copy: Copy, copies: this) => void): void {
    if (this.first === undefined || this.firstCopy === undefined) return;
    fill(this.first, this.firstCopy, this);
    if (this.others !== undefined) for (const [original, copy] of this.others) fill(original, copy, this);
  }
}
