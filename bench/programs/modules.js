const shapes = require('./lib/shapes.js');

function survey(size) {
  let total = 0;
  for (let x = 0; x < size; x++) {
    for (let y = 0; y < size; y++) total += shapes.clamp(Math.floor(shapes.distance(x, y)), 10, size) * shapes.SCALE;
  }
  return total;
}

console.log(String(survey(3500)));
