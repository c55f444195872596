# `for` over strings and dictionaries.
def frequencies(text) {
  var counts = {}
  for letter in text counts[letter] = counts.get(letter, 0) + 1
  return counts
}

def weigh(counts) {
  var weight = 0
  for letter, count in counts weight += ord(letter) * count
  return weight
}

var sentence = 'sphinx of black quartz, judge my vow! ' * 4, total = 0
for round in 0..40000 {
  var counts = frequencies(sentence)
  for again in 0..3 total += weigh(counts)
}
echo total
