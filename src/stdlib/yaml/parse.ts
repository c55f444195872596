import { constructFromEvents, EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException, type Event } from 'js-yaml';
import { Flaw } from '../../system/data-files/flaws';
import { textOf } from '../../system/data-files/text';
import type { Bytes } from '../../vm/values/bytes';
import { makeRoomForEach } from '../../vm/values/long-text';
import type { Value } from '../../vm/values/value';
import { checkAliases } from './aliases';
import { admitted, SCHEMA, SCHEMA_FOR_ANY_TAG, UNFIT_KEY } from './tags';

/** js-yaml recurses, with several frames to a level. */
export const MAX_DEPTH = 500;
/** It lists all its events first. Each comes of one of these signs, which gives about two. */
const [SIGN, BYTES_PER_SIGN] = [/[,[{]|[-:?](?![\w/])/g, 160];
/** And it makes a scalar of a piece for each line and each escape. */
const [PIECE, BYTES_PER_PIECE] = [/[\n\\]|''/g, 96];

/** For where js-yaml's reason names one of its own options, or lacks the way out. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^nesting exceeded.*/s, `the data is nested more than ${MAX_DEPTH} levels deep`],
  [
    /^end of the stream or.*/s,
    'this does not go with the lines above; check the indentation and the space after each colon',
  ],
  [/^unknown \w+ tag !<(.*)>$/s, 'unknown tag $1; pass true for ignore_tags to read the value without it'],
];

/** js-yaml has no place for a key that is a collection, or is left out. For the latter, this gives the value before. */
function offsetOfUnplacedKey(events: readonly Event[]): number {
  const parents: { readonly isMapping: boolean; count: number }[] = [];
  let offset = 0;
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      parents.pop();
      continue;
    }
    const parent = parents.at(-1);
    const isKey = parent !== undefined && parent.isMapping && parent.count++ % 2 === 0;
    if (event.type === EVENT_ID.SCALAR) {
      if (event.valueStart >= 0) offset = event.valueStart;
      else if (isKey) break;
    } else if (event.type !== EVENT_ID.ALIAS) {
      if (event.type !== EVENT_ID.DOCUMENT) offset = event.start;
      if (isKey) break;
      parents.push({ isMapping: event.type === EVENT_ID.MAPPING, count: 0 });
    }
  }
  return offset;
}

const NO_BREAK_SPACE = '\u00a0';
const NOT_A_SPACE = 'this is a no-break space, as in text that was copied from a web page; make it a plain one';

/** What comes with pasted text, and why it is the likely cause of a fault at or after it. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "this is Markdown's fence around the text; remove it, and the one at the end"],
  [/\u00a0(?<=^ *(?:-|[\w.-]+:).)/m, NOT_A_SPACE],
];

/** To YAML it starts a key or a value, which would so lose its place in silence. */
function checkIndentation(text: string, events: readonly Event[]): void {
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.PLAIN) continue;
    const { valueStart: start } = event;
    if (text[start] !== NO_BREAK_SPACE) continue;
    let before = start - 1;
    while (text[before] === ' ') before--;
    if (before < 0 || text[before] === '\n') throw Flaw.at(text, start, NOT_A_SPACE);
  }
}

function flawOf({ reason, mark }: YAMLException, text: string, events: readonly Event[]): Flaw {
  if (reason === UNFIT_KEY && mark && mark.position <= 0) return Flaw.at(text, offsetOfUnplacedKey(events), reason);
  for (const [pattern, cause] of PASTED) {
    const at = text.search(pattern);
    if (mark && at >= 0 && at <= mark.position) return Flaw.at(text, at, cause);
  }
  const reworded = REWORDINGS.reduce((words, [pattern, better]) => words.replace(pattern, better), reason);
  return mark ? Flaw.at(text, Math.max(0, mark.position), reworded) : new Flaw(reworded);
}

export function parseDocuments(source: string | Bytes, ignoresTags: boolean): Value[] {
  const text = textOf(source);
  makeRoomForEach(text, SIGN, BYTES_PER_SIGN);
  makeRoomForEach(text, PIECE, BYTES_PER_PIECE);
  let events: Event[] = [];
  try {
    events = parseEvents(text, { maxDepth: MAX_DEPTH });
    if (text.includes('*')) checkAliases(text, events);
    if (text.includes(NO_BREAK_SPACE)) checkIndentation(text, events);
    const schema = ignoresTags ? SCHEMA_FOR_ANY_TAG : SCHEMA;
    // The limit on aliases bounds merging too.
    return constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: -1 }).map(admitted);
  } catch (error) {
    throw error instanceof YAMLException ? flawOf(error, text, events) : error;
  }
}
