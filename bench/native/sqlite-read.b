import sqlite

var db = sqlite.open()
db.exec('CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, price REAL);
  WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n LIMIT 1000)
  INSERT INTO items SELECT x, hex(x), x / 4.0 FROM n')

var total = 0
for i in 0..100000 {
  total += db.fetch('SELECT * FROM items WHERE id = ?', [i % 1000 + 1])[0].price
}
for pass in 0..200 {
  for item in db.query('SELECT * FROM items') {
    total += item.name.length()
  }
}
echo total
