function tally(rounds) {
  const names = [],
    totals = new Map();
  for (let i = 0; i < 5000; i++) names.push(`item-${(i * 7919) % 5003}`);
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      const order = { name, quantity: round & 3, price: 2 };
      totals.set(order.name, (totals.get(order.name) ?? 0) + order.quantity * order.price);
    }
  }
  let total = 0;
  for (const [name, amount] of totals) total += amount + name.length;
  return total;
}

console.log(String(tally(1000)));
