function sieve(size) {
  const composite = new Uint8Array(size);
  for (let n = 2; n * n < size; n++) {
    if (composite[n] === 1) continue;
    for (let multiple = n * n; multiple < size; multiple += n) composite[multiple] = 1;
  }
  return composite;
}

function checksum(data) {
  let low = 1,
    high = 0;
  for (let index = 0; index < data.length; index++) {
    low = (low + data[index]) & 0x7fff;
    high = (high ^ (low << 3)) & 0xfffff;
  }
  return high + low;
}

let total = 0;
for (let round = 0; round < 10; round++) total += checksum(sieve(2000000 + round));
console.log(String(total));
