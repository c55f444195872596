# A small stack machine: `using` in a hot loop.
def execute(code, limit) {
  var stack = [0] * 8, top = 0, pc = 0, sum = 0, counter = 0
  while true {
    var op = code[pc++ - 1]
    using op {
      when 'push' { stack[top] = code[pc]; top++; pc++ }
      when 'counter' { stack[top] = counter; top++ }
      when 'add' { top--; stack[top - 1] += stack[top] }
      when 'multiply' { top--; stack[top - 1] *= stack[top] }
      when 'keep' { top--; sum = (sum + stack[top]) % 1000003 }
      when 'again' {
        counter++
        if counter == limit return sum
        pc = 0
      }
    }
  }
}

echo execute(['counter', 'push', 3, 'multiply', 'push', 7, 'add', 'keep', 'again'], 8000000)
