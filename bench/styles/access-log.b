# Parses a web server's log with a pattern, and counts by status and by path.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var paths = ['/', '/login', '/api/items', '/static/app.js', '/search?q=blade'], lines = []
for i in 0..5000 {
  lines.append('10.0.${i % 256}.${i % 97} - - [12/Mar/2024:10:${10 + i % 50}:07] "GET ${paths[i % 5]} HTTP/1.1" ${i % 13 == 0 ? 404 : 200} ${i * 37 % 9000}')
}
var by_status = {}, by_path = {}, sent = 0
for pass in 0..(20 * SCALE) {
  for line in lines {
    var found = line.match('/^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (?<path>\S+) [^"]*" (\d+) (\d+)$/')
    if !found continue
    by_status[found[5]] = by_status.get(found[5], 0) + 1
    by_path[found.path] = by_path.get(found.path, 0) + 1
    sent += to_number(found[6])
  }
}
echo '${by_status} ${by_path.length()} ${sent}'
