const { writeFileSync } = require('node:fs');

let pending = '';
function print(text) {
  pending += text;
  if (pending.length < 65536) return;
  writeFileSync(1, pending);
  pending = '';
}

for (let row = 0; row < 600000; row++) {
  print(`row ${row}: ${row % 7 === 0 ? 'rest' : 'work'}\n`);
  if (row % 4 === 0) print(`${row * 3} so far\n`);
}
writeFileSync(1, pending);
