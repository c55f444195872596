import sqlite

var db = sqlite.open()
db.exec('CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, price REAL); BEGIN')
for i in 0..300000 {
  db.exec('INSERT INTO items (name, price) VALUES (?, ?)', ['item ' + i % 100, i / 4])
}
db.exec('COMMIT')
echo db.last_insert_id()
