# Enciphers text a character at a time, with ord and chr.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

def shifted(text, by) {
  var result = ''
  for character in text {
    if character.is_alpha() {
      var base = character.is_upper() ? 65 : 97
      result += chr((ord(character) - base + by) % 26 + base)
    } else {
      result += character
    }
  }
  return result
}
var size = 0
for i in 0..(12000 * SCALE) size += shifted('The quick brown fox, number ${i}, jumps over the Lazy Dog.', i % 26).count('e')
echo size
