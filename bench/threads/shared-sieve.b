# Four threads cross off multiples in one large list, with no lock.
import thread

var LIMIT = 5000000, is_prime = [true] * LIMIT

def cross_off(t, offset) {
  iter var factor = 2 + offset; factor * factor < LIMIT; factor += 4 {
    if !is_prime[factor] continue
    iter var n = factor * factor; n < LIMIT; n += factor is_prime[n] = false
  }
}

var workers = []
for offset in 0..4 workers.append(thread.start(cross_off, [offset]))
thread.await_list(workers)
echo '${is_prime.count(true) - 2} primes'
