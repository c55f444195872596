class Shape {
  constructor(side) {
    this.side = side;
  }
  area() {
    return this.side * this.side;
  }
  cost(rate) {
    return this.area() * rate;
  }
}

class Triangle extends Shape {
  area() {
    return super.area() / 2;
  }
}

class Cube extends Shape {
  area() {
    return super.area() * 6;
  }
}

function totalCost(shapes, rounds) {
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    for (const shape of shapes) total += shape.cost(round & 3);
  }
  return total;
}

const kinds = [Shape, Triangle, Cube],
  shapes = [];
for (let i = 0; i < 300; i++) shapes.push(new kinds[i % 3]((i % 10) * 2));
console.log(String(totalCost(shapes, 50000)));
