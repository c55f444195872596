# Conway's game of life: a glider crosses a board whose edges meet.
class Board {
  Board(size, living) {
    self.size = size
    self._living = living
  }

  is_alive(row, column) {
    return self._living.contains([row % self.size, column % self.size])
  }

  neighbours(row, column) {
    var count = 0
    for down in -1..2 {
      for across in -1..2 {
        if (down != 0 or across != 0) and self.is_alive(row + down, column + across) count++
      }
    }
    return count
  }

  next() {
    var living = []
    for row in 0..self.size {
      for column in 0..self.size {
        var count = self.neighbours(row, column)
        if count == 3 or (count == 2 and self.is_alive(row, column)) living.append([row, column])
      }
    }
    return Board(self.size, living)
  }

  @to_string() {
    var places = to_list(0..self.size)
    var line = @(row) => ' '.join(places.map(@(column) => self.is_alive(row, column) ? '#' : '.'))
    return '\n'.join(places.map(line))
  }
}

var board = Board(6, [[0, 1], [1, 2], [2, 0], [2, 1], [2, 2]])
for generation in 0..9 {
  if generation % 4 == 0 echo 'generation ${generation}\n${board}'
  board = board.next()
}
