# Many errors, raised and caught.
class Rejected < Exception {}

def check(n) {
  if n % 3 == 0 raise Rejected('a multiple of three')
  return n
}

def attempt(n) {
  catch {
    check(n)
  } as error
  return error ? error.message.length() : 1
}

var total = 0
for n in 0..600000 total += attempt(n)
echo total
