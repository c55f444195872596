# Sends order confirmations by SMTP on one connection, to a small server on loopback.

import mail
import process
import socket

var MAILS = 10000, PORT = 47125
var REPLIES = {EHLO: '250-localhost\r\n250 PIPELINING\r\n', DATA: '354 go on\r\n'}

var listener = socket.Socket()
listener.set_option(socket.SO_REUSEADDR, true)
listener.bind(PORT, '127.0.0.1')
listener.listen()

var server = process.Process(@(_) {
  var peer = listener.accept(), received = 0, is_in_mail = false, input = ''
  peer.send('220 ready\r\n')
  while received < MAILS {
    input += peer.receive()
    if !input.ends_with(is_in_mail ? '\r\n.\r\n' : '\r\n') continue
    if is_in_mail {
      received++
      peer.send('250 queued\r\n')
    } else {
      peer.send(''.join(input.trim().split('\n').map(@(command) => REPLIES.get(command[,4], '250 ok\r\n'))))
    }
    is_in_mail = !is_in_mail and input.ends_with('DATA\r\n')
    input = ''
  }
  peer.close()
})
server.start()

var smtp = mail.smtp({host: '127.0.0.1', port: PORT, tls: mail.constants.TLS_NONE})
for number in 0..MAILS {
  var message = mail.message().from('Shop <shop@example.com>').to('customer${number}@example.com')
  message.subject('Your order ${number}')
  message.text('Dear customer ${number},\n' + 'Your order is on its way.\n' * 20)
  message.html('<p>Dear customer ${number},</p>' + '<p>Your order is on its way.</p>' * 20)
  smtp.add_message(message)
}
echo '${smtp.send().count(250)} mails'
