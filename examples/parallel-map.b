# Maps a list on every core. Each thread writes its own slots, so no lock is needed.
import thread

def parallel_map(items, transform) {
  var results = [nil] * items.length(), workers = []
  for share in 0..thread.cpu_count {
    workers.append(thread.start(@(_, first) {
      iter var i = first; i < items.length(); i += thread.cpu_count {
        results[i] = transform(items[i])
      }
    }, [share]))
  }
  thread.await_list(workers)
  return results
}

def count_primes(limit) {
  var count = 0
  for n in 2..limit {
    var divisor = 2
    while divisor * divisor <= n and n % divisor != 0 divisor++
    if divisor * divisor > n count++
  }
  return count
}

echo parallel_map([1000, 10000, 100000, 200000], count_primes)
