# Reads INI text into nested dictionaries, and merges clones of them.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def read(text) {
  var sections = {}, section
  for line in text.split('\n') {
    line = line.trim()
    if !line or line.starts_with(';') continue
    if line[0] == '[' {
      section = sections[line[1,-1]] = {}
    } else {
      var at = line.index_of('=')
      section[line[,at].rtrim()] = line[at + 1,].ltrim()
    }
  }
  return sections
}
var defaults = read('[db]\nhost = localhost\nport = 5432\npool = 4\n[web]\nport = 80\nroot = /srv'), size = 0
for i in 0..(25000 * SCALE) {
  var merged = defaults.clone()
  for name, section in read('; site ${i}\n[db]\nhost = db${i % 9}\nuser = app\n\n[cache]\nsize = ${i}\n') {
    if merged.contains(name) merged[name].extend(section)
    else merged[name] = section
  }
  size += merged.db.length() + merged.cache.size.length()
}
echo size
