# A cache that moves each key it is asked for to the end.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var cache = {}, hits = 0, seed = 1
for i in 0..(150000 * SCALE) {
  seed = seed * 48271 % 2147483647
  var key = 'user:${seed % 400}'
  if cache.contains(key) {
    hits++
    cache.remove(key)
  } else if cache.length() >= 200 {
    cache.remove(cache.keys()[0])
  }
  cache[key] = i
}
echo hits
