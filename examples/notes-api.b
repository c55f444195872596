# A JSON API for notes, kept in SQLite.
#
#   blade examples/notes-api.b [PORT [DATABASE]]
#
#   curl 127.0.0.1:3000/notes --json '{"text": "buy oats"}'
#   curl '127.0.0.1:3000/notes?q=oats'
#   curl 127.0.0.1:3000/notes/1 -X PUT --json '{"text": "buy rye"}'
#   curl 127.0.0.1:3000/notes/1 -X DELETE

import http
import http.status
import os
import sqlite

def argument(index, fallback) {
  return os.args.length() > index + 1 ? os.args[index + 1] : fallback
}

var db = sqlite.open(argument(2, 'notes.db'))
db.exec(
  'CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT NOT NULL)'
)

def find(id) {
  return db.fetch('SELECT id, text FROM notes WHERE id = ?', [id]).first()
}

# Makes a handler that calls `action` with the note that the path names, or answers 404.
def with_note(action) {
  return @(request, response) {
    var note = find(request.path['/notes/'.length(),])
    if note action(note, request, response)
    else response.json({error: 'no such note'}, status.NOT_FOUND)
  }
}

# Calls `action` with the text in the request's body, or answers 422.
def with_text(request, response, action) {
  var text = is_dict(request.body) ? request.body.get('text') : nil
  if is_string(text) and text.trim() action(text.trim())
  else response.json({error: 'a note needs a text'}, status.UNPROCESSABLE_ENTITY)
}

var server = http.server(to_number(argument(1, '3000')))

server.handle('GET', '/notes', @(request, response) {
  var wanted = request.queries.get('q') or ''
  response.json(db.fetch('SELECT id, text FROM notes WHERE instr(text, ?) ORDER BY id', [wanted]))
})

server.handle('POST', '/notes', @(request, response) {
  with_text(request, response, @(text) {
    db.exec('INSERT INTO notes (text) VALUES (?)', [text])
    var id = db.last_insert_id()
    response.headers['Location'] = '/notes/${id}'
    response.json({id, text}, status.CREATED)
  })
})

server.handle('GET', '/notes/', with_note(@(note, request, response) {
  response.json(note)
}))

server.handle('PUT', '/notes/', with_note(@(note, request, response) {
  with_text(request, response, @(text) {
    db.exec('UPDATE notes SET text = ? WHERE id = ?', [text, note.id])
    response.json({id: note.id, text})
  })
}))

server.handle('DELETE', '/notes/', with_note(@(note, request, response) {
  db.exec('DELETE FROM notes WHERE id = ?', [note.id])
  response.status = status.NO_CONTENT
}))

server.none_handler(@(request, response) {
  response.json({error: 'no such route'}, status.NOT_FOUND)
})

server.on_listen(@(server) { echo 'Notes are on port ${server.port}.' })
server.listen()
