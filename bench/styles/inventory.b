# Filters, sorts and totals records, as a report does.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var items = []
for id in 0..4000 items.append({id, name: 'part-${id * 7919 % 4001}', price: id * 31 % 997, stock: id % 17})
var total = 0
for round in 0..(20 * SCALE) {
  var chosen = items.filter(@(item) => item.stock > round % 10 and !item.name.ends_with('7'))
  var names = chosen.map(@(item) => item.name)
  names.sort()
  var prices = chosen.map(@(item) => item.price * item.stock)
  prices.sort()
  total += prices[prices.length() // 2] + names[0].length() + prices.reduce(@(sum, price) => sum + price, 0)
}
echo total
