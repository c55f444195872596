function flood(size) {
  const distance = new Array(size * size).fill(-1),
    queue = [[0, 0]];
  const moves = [
    [0, 1],
    [1, 0],
    [0, -1],
    [-1, 0],
  ];
  let farthest = 0;
  distance[0] = 0;
  while (queue.length > 0) {
    const at = queue.shift();
    farthest = distance[at[0] * size + at[1]];
    for (const move of moves) {
      const row = at[0] + move[0],
        column = at[1] + move[1];
      if (row < 0 || column < 0 || row >= size || column >= size) continue;
      if ((row * 7 + column * 3) % 11 === 5 || distance[row * size + column] >= 0) continue;
      distance[row * size + column] = farthest + 1;
      queue.push([row, column]);
    }
  }
  return farthest;
}

let total = 0;
for (let round = 0; round < 30; round++) total += flood(300 + round);
console.log(String(total));
