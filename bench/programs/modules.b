# Calls across modules, and into the library.
import math
import .lib.shapes

def survey(size) {
  var total = 0
  for x in 0..size {
    for y in 0..size total += shapes.clamp(math.floor(shapes.distance(x, y)), 10, size) * shapes.SCALE
  }
  return total
}

echo survey(3500)
