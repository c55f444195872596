function execute(code, limit) {
  const stack = new Array(8).fill(0);
  let top = 0,
    pc = 0,
    sum = 0,
    counter = 0;
  for (;;) {
    switch (code[pc++]) {
      case 'push':
        stack[top++] = code[pc++];
        break;
      case 'counter':
        stack[top++] = counter;
        break;
      case 'add':
        top--;
        stack[top - 1] += stack[top];
        break;
      case 'multiply':
        top--;
        stack[top - 1] *= stack[top];
        break;
      case 'keep':
        sum = (sum + stack[--top]) % 1000003;
        break;
      case 'again':
        if (++counter === limit) return sum;
        pc = 0;
    }
  }
}

console.log(String(execute(['counter', 'push', 3, 'multiply', 'push', 7, 'add', 'keep', 'again'], 8000000)));
