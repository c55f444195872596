# Asks for a name and a password, then lets the arrow keys choose from a menu.
#
#   blade examples/menu.b

import io { TTY, getch, readline, stdin, stdout }

var UP = '\x1b[A'
var DOWN = '\x1b[B'
var CTRL_C = '\x03'

# An arrow key arrives as Escape and two more characters.
def read_key() {
  var key = getch()
  return key == '\x1b' ? key + getch(2) : key
}

def draw(choices, chosen, width) {
  for index, choice in choices {
    var line = (index == chosen ? '> ' : '  ') + choice
    # In raw mode a line feed no longer returns to the left edge.
    stdout.write(line[,width] + '\r\n')
  }
}

# Gives the choice, or nil if the user leaves without making one.
def choose(choices) {
  var tty = TTY(stdin)
  var width = max(tty.get_size().cols, 20)
  var chosen = 0
  var key
  tty.set_raw()
  while ![CTRL_C, 'q', '', '\r'].contains(key) {
    if key stdout.write('\x1b[${choices.length()}A')
    draw(choices, chosen, width)
    key = read_key()
    if key == UP chosen = max(chosen - 1, 0)
    if key == DOWN chosen = min(chosen + 1, choices.length() - 1)
  }
  tty.exit_raw()
  return key == '\r' ? choices[chosen] : nil
}

var name = readline('Name:')
var password = readline('Password:', true)
echo ''

var drinks = ['Tea', 'Coffee', 'Zobo']
var drink = stdin.is_tty() ? choose(drinks) : drinks[0]
echo '${drink or "Nothing"} for ${name}, whose password has ${password.length()} characters.'
