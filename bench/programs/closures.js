const scaledBy = (factor) => (n) => n * factor;

const numbers = Array.from({ length: 1000 }, (_, i) => i);
let total = 0;
for (let round = 0; round < 10000; round++) {
  total += numbers
    .map(scaledBy(round & 7))
    .filter((n) => (n & 3) === 0)
    .reduce((soFar, n) => soFar + n, 0);
}
console.log(String(total));
