import socket

var server = socket.Socket(), client = socket.Socket()
server.bind(0)
server.listen()
client.connect('127.0.0.1', server.info().port)
var peer = server.accept()

var message = 'x' * 64, total = 0
for i in 0..50000 {
  client.send(message)
  peer.send(peer.receive())
  total += client.receive().length()
}
echo total
