class Tally {
  var count = 0
  static _twice(n) { return n * 2 }
  static _bump() { self.count++ }
  static half(n) { return n / 2 }
  add(n) {
    self._bump()
    return self._twice(n)
  }
  halve(n) { return self.half(n) }
}
class Score < Tally {
  points() { return self._twice(4) }
}
var tally = Tally(), total = 0
for n in 0..100 total += tally.add(n)
echo [total, tally.count, Score().points()]
catch { tally._twice(1) } as e
echo e.type
catch { tally.halve(1) } as e
echo e.type

#> [9900, 100, 8]
#> AccessError
#> AccessError
