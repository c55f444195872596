# Recursion with a dictionary of results, keyed by numbers and by text.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def steps(n, known) {
  if n == 1 return 0
  if !known.contains(n) known[n] = 1 + steps(n % 2 == 0 ? n / 2 : 3 * n + 1, known)
  return known[n]
}
def ways(x, y, known) {
  if x == 0 or y == 0 return 1
  var key = x + ':' + y
  if !known.contains(key) known[key] = (ways(x - 1, y, known) + ways(x, y - 1, known)) % 1000003
  return known[key]
}
var total = 0
for pass in 0..(4 * SCALE) {
  var known = {}
  for n in 1..15000 total += steps(n, known)
  total += ways(150, 150, {})
}
echo total
