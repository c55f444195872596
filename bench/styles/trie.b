# Keeps words in a tree of dictionaries, and completes prefixes.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def add(node, word) {
  for letter in word {
    if !node.contains(letter) node[letter] = {}
    node = node[letter]
  }
  node['$'] = true
}
def count(node) {
  var total = 0
  for letter, child in node total += letter == '$' ? 1 : count(child)
  return total
}
var total = 0, seed = 1
for pass in 0..(3 * SCALE) {
  var root = {}
  for i in 0..20000 {
    seed = seed * 48271 % 2147483647
    add(root, hex(seed % 50000000))
  }
  for letter in '123456789' total += count(root[letter])
}
echo total
