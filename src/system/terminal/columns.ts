// How text takes up a terminal's columns.

/** A flag, or a character with its accents and with any emoji that are joined to it. */
const GLYPH = /\p{RI}{2}|\p{Cc}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic})*/gsu;
const EAST_ASIAN_WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const EMOJI = /^\p{Emoji_Presentation}/u;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}\p{Cc}]/u;

/** The pieces that a reader sees as one character each. */
export function glyphsOf(text: string): string[] {
  return text.match(GLYPH) ?? [];
}

export function glyphWidth(glyph: string): number {
  if (INVISIBLE.test(glyph)) return 0;
  return EAST_ASIAN_WIDE.test(glyph) || EMOJI.test(glyph) ? 2 : 1;
}

export function textWidth(text: string): number {
  return glyphsOf(text).reduce((width, glyph) => width + glyphWidth(glyph), 0);
}
