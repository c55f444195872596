# A binary heap behind private fields and methods.
class Heap {
  var _items = []

  size() { return self._items.length() }

  push(item) {
    self._items.append(item)
    var at = self.size() - 1
    while at > 0 and self._precedes(at, (at - 1) // 2) at = self._swap(at, (at - 1) // 2)
  }

  pop() {
    self._swap(0, self.size() - 1)
    var least = self._items.pop(), at = 0
    while 2 * at + 1 < self.size() {
      var child = 2 * at + 1
      if child + 1 < self.size() and self._precedes(child + 1, child) child++
      if !self._precedes(child, at) break
      at = self._swap(at, child)
    }
    return least
  }

  _precedes(a, b) { return self._items[a] < self._items[b] }

  _swap(a, b) {
    var kept = self._items[a]
    self._items[a] = self._items[b]
    self._items[b] = kept
    return b
  }
}

var heap = Heap(), seed = 1, total = 0
for round in 0..20 {
  for i in 0..40000 {
    seed = (seed * 75 + 74) % 65537
    heap.push(seed)
  }
  while heap.size() > 0 total = (total * 3 + heap.pop()) % 1000003
}
echo total
