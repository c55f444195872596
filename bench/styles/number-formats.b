# Writes numbers with separators, in hexadecimal and as Roman numerals.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

var ROMAN = {M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1}
def roman(n) {
  var text = ''
  for symbol, worth in ROMAN {
    text += symbol * (n // worth)
    n %= worth
  }
  return text
}
def grouped(n) {
  var digits = to_string(n), groups = []
  while digits.length() > 3 {
    groups.insert(digits[digits.length() - 3,], 0)
    digits = digits[,-3]
  }
  return ','.join([digits] + groups)
}
var size = 0
for n in 1..(60000 * SCALE) size += (roman(n % 3999) + grouped(n * 977) + hex(n).lpad(8, '0').upper()).length()
echo size
