# Fetches a page and tries every link on it, over one connection for each host.
#
#   blade examples/check-links.b URL

import curl { Curl, Info, Option }
import os

if os.args.length() != 3 {
  echo 'usage: blade check-links.b URL'
  os.exit(2)
}

var client = Curl()
client.set_option(Option.FOLLOWLOCATION, true)
client.set_option(Option.MAXREDIRS, 5)
client.set_option(Option.TIMEOUT, 10)
client.set_option(Option.ACCEPT_ENCODING, '')
client.set_option(Option.FAILONERROR, true)

client.set_option(Option.URL, os.args[2])
var page = client.send().body.to_string()
var address = client.get_info(Info.EFFECTIVE_URL)
var origin = address.match('~^\\w+://[^/]+~')[0]
var folder = address.match('~^[^?]*/~')[0]

def absolute(link) {
  if link.match('~^https?://~') return link
  if link.starts_with('//') return origin.split('//')[0] + link
  return (link.starts_with('/') ? origin : folder) + link
}

# Nothing if the link works.
def problem_with(link) {
  client.set_option(Option.URL, absolute(link))
  catch {
    client.send()
  } as error
  if !error return nil

  var status = client.get_info(Info.RESPONSE_CODE)
  return status >= 400 ? 'status ${status}' : error.message
}

# Only the headers are needed from here on.
client.set_option(Option.NOBODY, true)

var found = page.matches('~href="((?:https?:)?[^"#:]+(?::\\d+[^"#]*)?)["#]~')
var links = found ? found[1].unique() : []
var broken = 0
for link in links {
  var problem = problem_with(link)
  echo problem ? 'BROKEN ${link} (${problem})' : 'ok     ${link}'
  if problem broken++
}
client.close()

echo '${broken} of ${links.length()} links are broken'
os.exit(broken > 0 ? 1 : 0)
