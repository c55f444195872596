class Complex {
  constructor(re, im) {
    this.re = re;
    this.im = im;
  }
  plus(other) {
    return new Complex(this.re + other.re, this.im + other.im);
  }
  times(other) {
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }
  exceeds(size) {
    return this.re * this.re + this.im * this.im > size * size;
  }
}

function steps(point) {
  let z = new Complex(0.5, 0.5).times(point);
  for (let step = 0; step < 100; step++) {
    z = z.times(z).plus(point);
    if (z.exceeds(2)) return step;
  }
  return 100;
}

let total = 0;
for (let row = 0; row < 500; row++) {
  for (let column = 0; column < 500; column++) total += steps(new Complex(column / 200 - 2.001, row / 250 - 1.001));
}
console.log(String(total));
