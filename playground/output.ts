// The output pane. What a program prints only ever becomes text nodes.

import type { Written } from './protocol';
import { Transcript } from './transcript';

// eslint-disable-next-line no-control-regex -- A terminal's colours would show as noise.
const COLOUR_CODES = /\x1b\[[\d;]*m/g;

/** Drawing a flood of output may take this share of the page's time, so that its buttons still answer. */
const DRAWING_SHARE = 0.2;

function spanOf(className: string, text: string): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent: text.replace(COLOUR_CODES, '') });
}

export class Output {
  private transcript = new Transcript();
  private timer: number | undefined;
  private restMs = 0;

  constructor(private readonly pane: HTMLElement) {}

  clear(): void {
    this.transcript = new Transcript();
    this.draw();
  }

  add({ pieces, isCut }: Omit<Written, 'kind'>): void {
    if (isCut) this.transcript = Object.assign(new Transcript(), { isCut });
    for (const piece of pieces) this.transcript.add(piece);
    this.timer ??= setTimeout(() => this.draw(), this.restMs);
  }

  draw(): void {
    const { pane, transcript } = this;
    const start = performance.now();
    const isAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 8;
    pane.replaceChildren(...(transcript.isCut ? [spanOf('note', '… earlier output is not shown\n')] : []));
    for (const { stream, text } of transcript.pieces) pane.append(spanOf(stream, text));
    const end = pane.scrollHeight;
    if (isAtEnd) pane.scrollTop = end;
    clearTimeout(this.timer);
    [this.timer, this.restMs] = [undefined, (performance.now() - start) / DRAWING_SHARE];
  }
}
