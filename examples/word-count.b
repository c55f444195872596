# The commonest words of a file: blade examples/word-count.b LICENSE
import os

if os.args.length() < 3 {
  echo 'usage: word-count.b FILE'
  os.exit(1)
}

var counts = {}
var found = file(os.args[2]).read().lower().matches('/\p{L}+/')
for word in found ? found[0] : [] {
  counts[word] = counts.get(word, 0) + 1
}

var words = counts.keys().isort(@(a, b) => counts[a] < counts[b])
for word in words[,5] {
  echo '${to_string(counts[word]).lpad(5)} ${word}'
}
