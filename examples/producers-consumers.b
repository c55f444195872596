# Two producers and three consumers, joined by a channel. A mutex guards the totals.
import thread

var orders = thread.Channel(8)
var mutex = thread.Mutex(), totals = {tea: 0, cake: 0}

def produce(_, item) {
  for quantity in 1..101 orders.send({item, quantity})
}

def consume() {
  var order
  while (order = orders.receive()) != nil {
    mutex.lock()
    totals[order.item] += order.quantity
    mutex.unlock()
  }
}

var consumers = [1, 2, 3].map(@ => thread.start(consume))
thread.await_list(totals.keys().map(@(item) => thread.start(produce, [item])))
orders.close()
thread.await_list(consumers)
echo totals
