# Tokenises and evaluates arithmetic by recursive descent.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

class Parser {
  Parser(text) {
    self.tokens = text.matches('/\d+|[-+*()]/')[0]
    self.at = 0
  }
  peek() { return self.at < self.tokens.length() ? self.tokens[self.at] : nil }
  take() {
    self.at += 1
    return self.tokens[self.at - 1]
  }
  sum() {
    var value = self.product()
    while ['+', '-'].contains(self.peek()) value = self.take() == '+' ? value + self.product() : value - self.product()
    return value
  }
  product() {
    var value = self.atom()
    while self.peek() == '*' and self.take() value *= self.atom()
    return value
  }
  atom() {
    var token = self.take()
    if token != '(' return token.to_number()
    var value = self.sum()
    self.take()
    return value
  }
}
var total = 0
for i in 0..(40000 * SCALE) total += Parser('(${i % 100} + 12) * 3 - 4 * (5 - ${i % 7}) + 100').sum()
echo total
