// A description of formatted text that leaves some line breaks open, after Wadler's "A prettier printer".
// Indentation is counted from the line on which the nearest anchor began, so what stays on a line adds none.

export type Layout = string | readonly Layout[] | Part;

export type Part = { readonly hasBreak: boolean } & (
  | { readonly kind: 'newLine' | 'blankLine' | 'continuation' | 'horizon' }
  | { readonly kind: 'line' | 'ifBroken' | 'lineEnd'; readonly text: string }
  | { readonly kind: 'anchor' | 'whole'; readonly inner: Layout }
  | { readonly kind: 'indent'; readonly inner: Layout; readonly levels: number }
  | { readonly kind: 'group'; readonly inner: Layout; readonly isBroken: boolean }
  | { readonly kind: 'choice'; readonly inner: Layout; readonly fallback: Layout }
);

export const isSeries = (layout: Layout): layout is readonly Layout[] => Array.isArray(layout);

/** Whether it takes several lines, however wide the page. */
export function hasBreak(layout: Layout): boolean {
  if (typeof layout === 'string') return layout.includes('\n');
  return isSeries(layout) ? layout.some(hasBreak) : layout.hasBreak;
}

/** These two do not add up: what follows starts a line, or has one blank line above it. */
export const newLine: Part = { kind: 'newLine', hasBreak: true };
export const blankLine: Part = { kind: 'blankLine', hasBreak: true };
/** Unless a line has just begun, begins one that is indented further. */
export const continuation: Part = { kind: 'continuation', hasBreak: true };
/** A space or nothing, or a line break if their group is broken. */
export const line: Part = { kind: 'line', text: ' ', hasBreak: false };
export const softLine: Part = { kind: 'line', text: '', hasBreak: false };
/** A group that ends before this does not break for the sake of what comes after it. */
export const horizon: Part = { kind: 'horizon', hasBreak: false };

export const ifBroken = (text: string): Part => ({ kind: 'ifBroken', text, hasBreak: false });

/** A comment that waits for the end of its line, and takes no room. */
export const lineEnd = (text: string): Part => ({ kind: 'lineEnd', text, hasBreak: false });

export const anchor = (inner: Layout): Part => ({ kind: 'anchor', inner, hasBreak: hasBreak(inner) });

export function indent(inner: Layout, levels = 1): Part {
  return { kind: 'indent', inner, levels, hasBreak: hasBreak(inner) };
}

/** Breaks all of its own lines if its text, up to the first break that is certain, does not fit. */
export function group(inner: Layout, isBroken = false): Part {
  return { kind: 'group', inner, isBroken, hasBreak: isBroken || hasBreak(inner) };
}

/** `inner`, if it fits up to the first place where it may break. */
export function choice(inner: Layout, fallback: Layout): Part {
  return { kind: 'choice', inner, fallback, hasBreak: hasBreak(inner) };
}

/** Offers a choice no place to break. */
export const whole = (inner: Layout): Part => ({ kind: 'whole', inner, hasBreak: hasBreak(inner) });

export function join(separator: Layout, items: readonly Layout[]): Layout[] {
  return items.map((item, index) => (index === 0 ? item : [separator, item]));
}

/** As many to a line as fit. */
export function fill(items: readonly Layout[], separator: Layout = line): Layout[] {
  return items.map((item, index) => (index === 0 ? item : group([separator, item])));
}
