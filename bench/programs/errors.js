// Not an Error, whose stack trace would be most of the cost.
class Rejected {
  constructor(message) {
    this.message = message;
  }
}

function check(n) {
  if (n % 3 === 0) throw new Rejected('a multiple of three');
  return n;
}

function attempt(n) {
  try {
    check(n);
    return 1;
  } catch (error) {
    return error.message.length;
  }
}

let total = 0;
for (let n = 0; n < 600000; n++) total += attempt(n);
console.log(String(total));
