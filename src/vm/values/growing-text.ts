// V8 joins strings by a link, and copies the whole before it reads any of it. A loop that adds to a text and reads it by
// turns would so be quadratic. Once the text that was joined last has been read, it is followed here in three pieces:
// a body that has been copied, and what has since been added before it and after it.

export const LONG_TEXT = 256;

const last = { text: '', head: '', body: '', tail: '', isFollowed: false };

const isLast = (text: string): boolean => text.length === last.text.length && text === last.text;

/** Reading an end copies that end, and starting afresh copies all. This keeps the two costs level. */
const areEndsLong = (): boolean => (last.head.length + last.tail.length) ** 2 > 16 * last.body.length + LONG_TEXT ** 2;

/** For a long text. */
export function noteJoin(left: string, right: string, joined: string): void {
  if (last.isFollowed) {
    if (isLast(left)) last.tail += right;
    else if (isLast(right)) last.head = left + last.head;
    // It may be the next piece that is being put together.
    else if (4 * joined.length < last.text.length) return;
    else last.isFollowed = false;
    last.isFollowed &&= !areEndsLong();
  }
  last.text = joined;
}

/** As `text.slice(from, to)`, for offsets that are not negative. */
export function partOf(text: string, from: number, to: number): string {
  if (text.length <= LONG_TEXT || !isLast(text)) return text.slice(from, to);
  if (!last.isFollowed) Object.assign(last, { head: '', body: text, tail: '', isFollowed: true });
  // An equal string at another address was compared in full. From now on the addresses match.
  last.text = text;
  const { head, body, tail } = last;
  if (to - from > LONG_TEXT) return text.slice(from, to);
  return (
    within(head, from, to) +
    within(body, from - head.length, to - head.length) +
    within(tail, from - text.length + tail.length, to - text.length + tail.length)
  );
}

function within(piece: string, from: number, to: number): string {
  return to <= 0 || from >= piece.length ? '' : piece.slice(Math.max(0, from), to);
}

/** False if reading the text as it is will copy nothing, or nothing more than once. */
export function mayBeGrowing(text: string): boolean {
  return text.length === last.text.length && (!last.isFollowed || last.body.length !== text.length);
}
