# Streams short log lines over one TLS connection on loopback, with a send for each.
# The cipher is an anonymous one, so that the program needs no certificate.

import process
import socket
import ssl

var LINES = 300000, PORT = 47144

var context = ssl.TLSContext()
context.set_ciphers('AECDH-AES128-SHA:@SECLEVEL=0')
context.set_verify(ssl.SSL_VERIFY_NONE)

var listener = ssl.TLSSocket(socket.Socket(), context)
listener.set_option(socket.SO_REUSEADDR, true)
listener.bind(PORT, '127.0.0.1')
listener.listen()

var collector = process.Process(@(_) {
  var peer = listener.accept(), piece = '', total = 0
  peer.set_blocking(false)
  while !piece.ends_with('!') {
    piece = peer.receive()
    total += piece.length()
  }
  peer.send('${total} bytes')
  peer.close()
})
collector.start()

var log = ssl.TLSSocket(socket.Socket(), context), receipt = ''
log.connect('127.0.0.1', PORT)
for line in 0..LINES log.send('reading ${line}: fine\n')
log.send('!')
while !receipt receipt = log.receive()
log.close()
echo receipt
