// Filling fresh memory costs a fault for each page, which is most of the time of a large download.

import { addressOf } from './address';
import { bind, lazy, libc, type Pointer } from './koffi';

const HUGE_PAGE = 2 << 20;
const MADV_HUGEPAGE = 14;

const madvise = lazy(() =>
  bind<(at: Pointer, size: number, advice: number) => number>(libc(), 'int madvise(uintptr_t, size_t, int)'),
);

/** For memory that is about to be filled. Only a wish: Linux may ignore it, and other systems are not asked. */
export function preferHugePages(bytes: Uint8Array): void {
  if (process.platform !== 'linux' || bytes.length < 2 * HUGE_PAGE) return;
  const start = addressOf(bytes);
  const skipped = HUGE_PAGE - Number(start % BigInt(HUGE_PAGE));
  const wholePages = Math.floor((bytes.length - skipped) / HUGE_PAGE);
  madvise()(start + BigInt(skipped), wholePages * HUGE_PAGE, MADV_HUGEPAGE);
}
