# Makes many tiny images, and does little with each.
import imagine { * }

var sum = 0
for number in 0..400000 {
  var tile = Image.new(16, 16)
  tile.filled_rectangle(2, 2, 12, 12, tile.allocate_color(20, 30, number % 256))
  sum += tile.get_pixel(5, 5) % 7
  tile.close()
}
echo sum
