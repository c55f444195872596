function filled(size, seed) {
  const rows = [];
  for (let i = 0; i < size; i++) {
    const row = new Array(size).fill(0);
    for (let j = 0; j < size; j++) row[j] = (i * seed + j) % 11;
    rows.push(row);
  }
  return rows;
}

function multiply(a, b) {
  const size = a.length,
    product = filled(size, 0);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let cell = 0;
      for (let k = 0; k < size; k++) cell += a[i][k] * b[k][j];
      product[i][j] = cell;
    }
  }
  return product;
}

console.log(String(multiply(filled(360, 3), filled(360, 5))[17].reduce((a, b) => a + b)));
