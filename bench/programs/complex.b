# Operator methods on small objects.
class Complex {
  Complex(re, im) {
    self.re = re
    self.im = im
  }
  def + { return Complex(self.re + __arg__.re, self.im + __arg__.im) }
  def * { return Complex(self.re * __arg__.re - self.im * __arg__.im, self.re * __arg__.im + self.im * __arg__.re) }
  def > { return self.re * self.re + self.im * self.im > __arg__ * __arg__ }
}

def steps(point) {
  var z = Complex(0.5, 0.5) * point
  for step in 0..100 {
    z = z * z + point
    if z > 2 return step
  }
  return 100
}

var total = 0
for row in 0..500 {
  for column in 0..500 total += steps(Complex(column / 200 - 2.001, row / 250 - 1.001))
}
echo total
