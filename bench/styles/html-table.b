# Builds a page by appending to one string.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var size = 0
for page in 0..(150 * SCALE) {
  var html = '<table>\n'
  for row in 0..200 {
    html += '  <tr class="' + (row % 2 == 0 ? 'even' : 'odd') + '">'
    for column in 0..5 html += '<td>${row * column / 4}</td>'
    html += '</tr>\n'
  }
  size += (html + '</table>').replace('/\s+/', ' ').length()
}
echo size
