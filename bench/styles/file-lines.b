# Writes a file of lines, reads it back and filters it, several times.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var path = os.join_paths(os.get_env('TMPDIR') or '/tmp', 'file-lines-${microtime()}'), kept = 0
for pass in 0..(4 * SCALE) {
  var out = file(path, 'w')
  for i in 0..40000 out.puts('${i}\t${i % 3 == 0 ? "error" : "info"}\tsomething happened\n')
  out.close()
  for line in file(path).read().split('\n') {
    if line.index_of('error') >= 0 kept += line.split('\t')[0].length()
  }
}
file(path).delete()
echo kept
