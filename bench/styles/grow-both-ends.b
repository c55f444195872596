# Builds a text at both ends, and looks at its ends and middle as it grows.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var text = 'é😀', seen = 0
for i in 0..(8000 * SCALE) {
  text = i % 2 == 0 ? text + 'ab${i % 10}' : '${i % 10}yz' + text
  if text[0] == '3' or text.ends_with('4') seen++
  if text.starts_with('5') or text[text.length() // 2] == 'a' seen++
}
echo seen
