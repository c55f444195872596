// Layout -> text. Each decision looks no further ahead than one line, so the time is linear.

import { isSeries, type Layout, type Part } from './layout';
import { Page, widthOf } from './page';

interface Task {
  readonly layout: Layout;
  readonly level: number;
  /** Whether the nearest group is. */
  readonly isBroken: boolean;
}

/** The room that is left once the line has ended. */
const ENDED = Infinity;

const isSettled = (room: number): boolean => room < 0 || room === ENDED;

/** What is left of `room` after the layout. If it `mayBreak`, its first chance to do so ends the line. */
function roomAfter(layout: Layout, room: number, isBroken: boolean, mayBreak: boolean): number {
  if (typeof layout === 'string') {
    const end = layout.indexOf('\n');
    if (end < 0) return room - widthOf(layout);
    return widthOf(layout.slice(0, end)) <= room ? ENDED : -1;
  }
  if (isSeries(layout)) {
    for (let at = 0; at < layout.length && !isSettled(room); at++)
      room = roomAfter(layout[at], room, isBroken, mayBreak);
    return room;
  }
  switch (layout.kind) {
    case 'newLine':
    case 'blankLine':
    case 'continuation':
      return ENDED;
    case 'horizon':
      return mayBreak ? ENDED : room;
    case 'line':
      return isBroken ? ENDED : room - layout.text.length;
    case 'ifBroken':
      return isBroken ? room - layout.text.length : room;
    case 'lineEnd':
      return room;
    case 'group':
      return roomAfter(layout.inner, room, layout.isBroken || mayBreak, mayBreak);
    case 'whole':
      return roomAfter(layout.inner, room, false, false);
    case 'choice':
      // Its fallback may break sooner.
      return roomAfter(mayBreak ? layout.fallback : layout.inner, room, isBroken, mayBreak);
    default:
      return roomAfter(layout.inner, room, isBroken, mayBreak);
  }
}

/** Whether it takes one line, of no more than that many columns. */
export function isWithin(layout: Layout, width: number): boolean {
  return !isSettled(roomAfter(layout, width, false, false));
}

class Renderer {
  /** What is still to be written, last first. */
  private readonly tasks: Task[] = [];

  constructor(private readonly page: Page) {}

  run(root: Layout): string {
    this.tasks.push({ layout: root, level: 0, isBroken: true });
    for (let task; (task = this.tasks.pop());) {
      const { layout, level, isBroken } = task;
      if (typeof layout === 'string') this.page.write(layout);
      else if (!isSeries(layout)) this.perform(layout, level, isBroken);
      else for (let at = layout.length - 1; at >= 0; at--) this.schedule(layout[at], level, isBroken);
    }
    return this.page.finish();
  }

  private schedule(layout: Layout, level: number, isBroken: boolean): void {
    if (layout !== '') this.tasks.push({ layout, level, isBroken });
  }

  private perform(part: Part, level: number, isBroken: boolean): void {
    const { page } = this;
    switch (part.kind) {
      case 'newLine':
        return page.startLine(level);
      case 'blankLine':
        return page.skipLine(level);
      case 'continuation':
        return page.startLine(page.isAtLineStart ? page.level : level + 1);
      case 'horizon':
        return;
      case 'line':
        return isBroken ? page.startLine(level) : page.write(part.text);
      case 'ifBroken':
        return page.write(isBroken ? part.text : '');
      case 'lineEnd':
        return page.comment(part.text);
      case 'anchor':
        return this.schedule(part.inner, page.level, isBroken);
      case 'indent':
        return this.schedule(part.inner, level + part.levels, isBroken);
      case 'whole':
        return this.schedule(part.inner, level, isBroken);
      case 'group':
        return this.schedule(part.inner, level, part.isBroken || !this.fits(part.inner, false));
      case 'choice':
        return this.schedule(this.fits(part.inner, true) ? part.inner : part.fallback, level, isBroken);
    }
  }

  /** With all that must follow it on its line. */
  private fits(layout: Layout, mayBreak: boolean): boolean {
    let room = roomAfter(layout, this.page.room, false, mayBreak);
    for (let at = this.tasks.length - 1; at >= 0 && !isSettled(room); at--) {
      room = roomAfter(this.tasks[at].layout, room, this.tasks[at].isBroken, true);
    }
    return room >= 0;
  }
}

/** The text has no line break at its end. */
export function render(layout: Layout, width: number): string {
  return new Renderer(new Page(width)).run(layout);
}
