# Takes query strings apart, and puts them together again.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def parse(query) {
  var fields = {}
  for pair in query.split('&') {
    var parts = pair.split('=')
    fields[parts[0].lower()] = parts.length() > 1 ? parts[1].replace('+', ' ') : ''
  }
  return fields
}
var size = 0
for i in 0..(50000 * SCALE) {
  var fields = parse('Q=red+shoes&page=${i % 40}&sort=price&in_stock&ref=${i}')
  fields.remove('ref')
  size += '&'.join(fields.keys().map(@(name) => '${name}=${fields[name]}')).length()
}
echo size
