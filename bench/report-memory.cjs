// Preloaded by `peakMemory`. Writes the process's peak resident size, in KB, to descriptor 3.

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));
}
