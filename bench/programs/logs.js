function statusOf(line) {
  const parts = /^(\w+) (\S+) (\d{3})$/.exec(line);
  if (!parts) throw new Error('malformed line');
  return Number(parts[3]) + parts[2].split('/').length;
}

function checked(line) {
  try {
    return statusOf(line);
  } catch {
    return 0;
  }
}

let total = 0;
for (let i = 0; i < 400000; i++) {
  total += checked(i % 50 === 0 ? `noise ${i}` : `GET /shop/item/${i % 977} ${200 + (i % 5)}`);
}
console.log(String(total));
