# Breadth-first search of a grid: a queue with `shift`.
def flood(size) {
  var distance = [-1] * (size * size), queue = [[0, 0]], farthest = 0
  var moves = [[0, 1], [1, 0], [0, -1], [-1, 0]]
  distance[0] = 0
  while !queue.is_empty() {
    var at = queue.shift()
    farthest = distance[at[0] * size + at[1]]
    for move in moves {
      var row = at[0] + move[0], column = at[1] + move[1]
      if row < 0 or column < 0 or row >= size or column >= size continue
      if (row * 7 + column * 3) % 11 == 5 or distance[row * size + column] >= 0 continue
      distance[row * size + column] = farthest + 1
      queue.append([row, column])
    }
  }
  return farthest
}

var total = 0
for round in 0..30 total += flood(300 + round)
echo total
