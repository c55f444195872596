# Four threads match the lines of a log against a pattern, and count what they find under a mutex.
import thread

var lines = []
for i in 0..60000 lines.append('10.0.${i % 256}.1 GET /item/${i % 500} ${200 + i % 3 * 100}')

var mutex = thread.Mutex(), hits = {200: 0, 300: 0, 400: 0}

def scan(t, first) {
  iter var i = first; i < lines.length(); i += 4 {
    var status = lines[i].match('/item\/\d+ (\d+)/')[1].to_number()
    mutex.lock()
    hits[status] += 1
    mutex.unlock()
  }
}

var workers = []
for i in 0..4 workers.append(thread.start(scan, [i]))
thread.await_list(workers)
echo hits
