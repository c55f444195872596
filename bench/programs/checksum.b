# Bytes: a sieve, and a checksum with bit operators.
def sieve(size) {
  var composite = bytes(size)
  iter var n = 2; n * n < size; n++ {
    if composite[n] == 1 continue
    iter var multiple = n * n; multiple < size; multiple += n {
      composite[multiple] = 1
    }
  }
  return composite
}

def checksum(data) {
  var low = 1, high = 0
  for byte in data {
    low = (low + byte) & 0x7fff
    high = (high ^ (low << 3)) & 0xfffff
  }
  return high + low
}

var total = 0
for round in 0..10 total += checksum(sieve(2000000 + round))
echo total
