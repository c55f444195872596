# Variadic calls.
def weighted(weight, ...) {
  var sum = 0
  for item in __args__ sum += item
  return weight * sum + __args__.length()
}

def run(turns) {
  var total = 0
  for i in 0..turns total = (total + weighted(2, i % 5) + weighted(3, 1, i % 7, 2) + weighted(1)) % 1000003
  return total
}

echo run(6000000)
