# Counts the words of a text, capitalises them and wraps the lines.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var text = 'It was the best of times, it was the worst of times; it was the âge of wisdom, and of foolishness. ' * 100
var size = 0
for pass in 0..(80 * SCALE) {
  var counts = {}, lines = [], line = ''
  for word in text.split('/\s+/') {
    if !word continue
    var bare = word.lower().trim(',').trim('.').trim(';')
    counts[bare] = counts.get(bare, 0) + 1
    if line.length() + word.length() > 60 {
      lines.append(line.rtrim())
      line = ''
    }
    line += word[0].upper() + word[1,] + ' '
  }
  size += counts.length() + '\n'.join(lines).length()
}
echo size
