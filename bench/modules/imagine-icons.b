# Draws many small icons, saves each as PNG and loads it again.
import imagine { * }

var PATH = 'imagine-icon.png'

def draw_icon(icon, number) {
  var ink = icon.allocate_color(20, 30, number % 256)
  icon.fill(0, 0, icon.allocate_color(240, 240, 240))
  for cell in 0..16 {
    var x = cell % 4 * 8, y = (cell // 4) * 8
    if (number >> cell) & 1 == 1 icon.filled_rectangle(x, y, x + 7, y + 7, ink)
  }
}

var sum = 0
for number in 0..10000 {
  Image.new(32, 32).use(@(icon) {
    draw_icon(icon, number)
    var output = file(PATH, 'wb')
    icon.export_png(output)
    output.close()
  })
  Image.from_png(PATH).use(@(icon) { sum += icon.get_pixel(5, 5) % 7 })
}

file(PATH).delete()
echo sum
