# The Mandelbrot set, a row at a time.
var shades = ' .:-=+*#%@'

def escape_time(x, y) {
  var re = 0, im = 0
  for turn in 0..2000 {
    if re * re + im * im > 4 return turn
    var next = re * re - im * im + x
    im = 2 * re * im + y
    re = next
  }
  return nil
}

for row in -11..12 {
  var line = ''
  for column in -42..14 {
    var turns = escape_time(column / 21, row / 10)
    line += turns == nil ? shades[-1] : shades[min(turns // 3, 8)]
  }
  echo line
}
