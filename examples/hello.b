# blade examples/hello.b Ada
import os

var name = os.args.length() > 2 ? os.args[2] : 'world'
echo 'Hello, ${name}!'
