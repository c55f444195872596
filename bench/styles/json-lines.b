# Encodes and decodes many small JSON messages.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

import json
var size = 0
for id in 0..(50000 * SCALE) {
  var line = json.encode({id, level: id % 5 == 0 ? 'warn' : 'info', message: 'request "${id}" done', tags: ['a', 'b'], user: {id: id % 100}})
  var entry = json.decode(line)
  if entry.level == 'warn' size += entry.message.length() + entry.user.id
}
echo size
