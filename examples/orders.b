# Totals orders that come as JSON, with classes, an operator and an exception.
import json

class Money {
  Money(kobo) {
    if kobo < 0 raise ValueError('an amount cannot be negative')
    self.kobo = kobo
  }

  def + {
    return Money(self.kobo + __arg__.kobo)
  }

  @to_string() {
    return '₦${self.kobo // 100}.${to_string(self.kobo % 100).lpad(2, "0")}'
  }
}

var orders = json.decode('[
  {"city": "Lagos", "kobo": 125050},
  {"city": "Kano", "kobo": 9900},
  {"city": "Lagos", "kobo": 30075},
  {"city": "Enugu", "kobo": -1}
]')

var totals = {}
for order in orders {
  catch {
    totals[order.city] = totals.get(order.city, Money(0)) + Money(order.kobo)
  } as error
  if error echo 'skipped ${order.city}: ${error.message}'
}

for city, total in totals {
  echo '${city.rpad(6)} ${total}'
}
