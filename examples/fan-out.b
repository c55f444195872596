# One process for each part of a sum. A child has a copy of the program, and answers through a PagedValue.
import process

def start_sum(from, to) {
  var page = process.PagedValue()
  var child = process(@(_, result) {
    var sum = 0
    for n in from..to sum += n
    result.set(sum)
  }, page)
  child.start()
  return {child, page}
}

var total = 0
for job in [0, 1, 2, 3].map(@(part) => start_sum(part * 1000000, (part + 1) * 1000000)) {
  assert job.child.await() == 0, 'a child failed'
  total += job.page.get()
}
echo total
