# Sends events to closures that are kept by name.
import os
var SCALE = to_number(os.get_env('SCALE') or 4)

class Bus {
  var listeners = {}
  on(name, listener) {
    if !self.listeners.contains(name) self.listeners[name] = []
    self.listeners[name].append(listener)
  }
  emit(name, ...) {
    self.listeners.get(name, []).each(@(listener) { listener(__args__) })
  }
}
var bus = Bus(), totals = {}
['opened', 'paid', 'shipped'].each(@(name) {
  totals[name] = 0
  bus.on('order.' + name, @(args) { totals[name] += args[0].amount })
  bus.on('order.' + name, @(args) { if args[0].amount > 90 totals[name] += 1 })
})
var kinds = ['opened', 'paid', 'shipped', 'lost']
for id in 0..(300000 * SCALE) bus.emit('order.${kinds[id % 4]}', {id, amount: id % 100})
echo totals
