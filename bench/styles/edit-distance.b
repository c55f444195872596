# Finds the nearest words by edit distance.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def distance(a, b) {
  var above = to_list(0..(b.length() + 1))
  for i in 0..(a.length()) {
    var row = [i + 1]
    for j in 0..(b.length()) row.append(min(above[j + 1] + 1, row[j] + 1, above[j] + (a[i] == b[j] ? 0 : 1)))
    above = row
  }
  return above[-1]
}
var words = 'kitten sitting flaw lawn intention execution distance instance résumé presume'.split(' '), total = 0
for pass in 0..(150 * SCALE) for a in words for b in words total += distance(a, b)
echo total
