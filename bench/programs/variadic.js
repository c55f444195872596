function weighted(weight, ...items) {
  let sum = 0;
  for (const item of items) sum += item;
  return weight * sum + items.length;
}

function run(turns) {
  let total = 0;
  for (let i = 0; i < turns; i++)
    total = (total + weighted(2, i % 5) + weighted(3, 1, i % 7, 2) + weighted(1)) % 1000003;
  return total;
}

console.log(String(run(6000000)));
