# Groups words by their sorted letters.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var letters = 'etaoinshr', seed = 1, groups = {}
for i in 0..(60000 * SCALE) {
  var word = ''
  for j in 0..(4 + i % 4) {
    seed = seed * 48271 % 2147483647
    word += letters[seed % 9]
  }
  var sorted = word.to_list()
  sorted.sort()
  var key = ''.join(sorted)
  if groups.contains(key) groups[key].append(word)
  else groups[key] = [word]
}
echo groups.length()
