# Four tellers move money between accounts, each of which is an instance with a mutex of its own.
import thread

class Account {
  var balance = 1000

  Account(id) {
    self.id = id
    self.mutex = thread.Mutex()
  }
}

var accounts = []
for id in 0..20000 accounts.append(Account(id))

def transfer(from, to, amount) {
  var first = from.id < to.id ? from : to, second = from.id < to.id ? to : from
  first.mutex.lock()
  second.mutex.lock()
  from.balance -= amount
  to.balance += amount
  second.mutex.unlock()
  first.mutex.unlock()
}

def teller(t, seed) {
  for i in 0..100000 {
    seed = (seed * 48271) % 2147483647
    var from = accounts[seed % 20000], to = accounts[(seed // 20000) % 20000]
    if from != to transfer(from, to, seed % 50)
  }
}

var tellers = []
for i in 0..4 tellers.append(thread.start(teller, [i + 1]))
thread.await_list(tellers)
echo accounts.reduce(@(sum, account) => sum + account.balance * (account.id % 7), 0)
