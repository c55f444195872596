import clib
import os

var libc = clib.load(os.platform == 'linux' ? 'libc.so.6' : 'libc')
var labs = libc.define('labs', clib.long, clib.long)
var strlen = libc.define('strlen', clib.size_t, clib.char_ptr)

var total = 0
for i in 0..1000000 {
  total += labs(-i) + strlen('some text')
}
echo total
