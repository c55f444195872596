import type { Piece } from './protocol';

/** In UTF-16 units. */
const KEPT_LENGTH = 50_000;

/** The end of what a program has written, with neighbouring pieces of one stream joined. */
export class Transcript {
  private runs: { readonly stream: Piece['stream']; text: string }[] = [];
  private length = 0;
  isCut = false;

  add({ stream, text }: Piece): void {
    const last = this.runs.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.runs.push({ stream, text });
    if ((this.length += text.length) > 2 * KEPT_LENGTH) this.cut();
  }

  get pieces(): readonly Piece[] {
    return this.runs;
  }

  private cut(): void {
    const { runs } = this;
    let first = 0;
    while (this.length - runs[first].text.length >= KEPT_LENGTH) this.length -= runs[first++].text.length;
    runs[first].text = runs[first].text.slice(this.length - KEPT_LENGTH);
    [this.runs, this.length, this.isCut] = [runs.slice(first), KEPT_LENGTH, true];
  }
}
