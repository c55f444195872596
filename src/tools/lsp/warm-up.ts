// The first edits would take three times as long as later ones: V8 has compiled nothing, and the first syntax error has
// Chevrotain analyse the grammar. So some are made on a sample, while the editor is still starting.

import { Program } from '../analysis/program';
import { Workspace } from '../analysis/workspace';
import { Linter } from '../lint/linter';

const SAMPLE = `
class Sum {
  var parts = []
  add(n) { self.parts.append({ n, text: '\${n * 2}' }) }
}
def fill(sum) {
  var last = nil
  for n in 0..3 { if n > 0 and !last last = sum.add([n][0]) }
  return last
}`.repeat(100);

export function warmUp(): void {
  const workspace = new Workspace();
  for (const typed of ['', 'fi', 'fill(', 'fill(Sum())']) {
    const file = workspace.add({ file: '', text: typed + SAMPLE });
    new Linter(new Program(workspace)).lint(file);
  }
}
