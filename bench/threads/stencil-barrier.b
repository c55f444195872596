# Four workers relax their bands of a grid, and meet at a barrier of semaphores after each sweep.
import thread

var SIZE = 200, SWEEPS = 100, WORKERS = 4

def grid() {
  var rows = []
  for y in 0..SIZE rows.append([y == 0 ? 100 : 0] * SIZE)
  return rows
}

var grids = [grid(), grid()], done = thread.Semaphore(0, WORKERS), go = []
for i in 0..WORKERS go.append(thread.Semaphore(0))

def relax(t, band) {
  for sweep in 0..SWEEPS {
    go[band].acquire()
    var from = grids[sweep % 2], to = grids[1 - sweep % 2]
    iter var y = max(1, band * SIZE / WORKERS); y < min(SIZE - 1, (band + 1) * SIZE / WORKERS); y++ {
      var above = from[y - 1], row = from[y], below = from[y + 1], out = to[y]
      iter var x = 1; x < SIZE - 1; x++ out[x] = (above[x] + below[x] + row[x - 1] + row[x + 1]) / 4
    }
    done.release()
  }
}

var workers = []
for band in 0..WORKERS workers.append(thread.start(relax, [band]))
for sweep in 0..SWEEPS {
  for gate in go gate.release()
  for i in 0..WORKERS done.acquire()
}
thread.await_list(workers)
echo (grids[0][5][100] * 1000) // 1
