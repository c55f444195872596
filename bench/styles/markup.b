# Turns light markup into HTML with a chain of patterns.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def to_html(line) {
  return line.replace('/^# (.*)$/', '<h1>$1</h1>').
    replace('/\*\*(.+?)\*\*/', '<b>$1</b>').
    replace('/`([^`]+)`/', '<code>$1</code>').
    replace('/\[([^\]]+)\]\(([^)]+)\)/', '<a href="$2">$1</a>')
}
var size = 0
for i in 0..(30000 * SCALE) {
  size += to_html('# Part ${i}').length() + to_html('Call `run(${i})` **now**, or read [the guide](/guide/${i}) **first**.').length()
}
echo size
