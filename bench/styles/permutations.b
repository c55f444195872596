# Makes permutations and subsets by slicing and joining lists.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def permutations(items) {
  if items.length() <= 1 return [items]
  var all = []
  for index, item in items {
    for rest in permutations(items[,index] + items[index + 1,]) all.append([item] + rest)
  }
  return all
}
var count = 0
for pass in 0..(12 * SCALE) count += permutations(to_list(0..7)).filter(@(order) => order[0] < order.last()).length()
echo count
