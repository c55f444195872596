// Preloaded by `peakMemory`. Writes the process's peak resident size, in KB, to descriptor 3.

const fs = require('node:fs');

/** On Linux `maxRSS` starts at the size of the parent, so it hides whatever is smaller. */
function peak() {
  if (process.platform !== 'linux') return String(process.resourceUsage().maxRSS);
  return /VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
}

if (require('node:worker_threads').isMainThread) process.on('exit', () => fs.writeSync(3, peak()));
