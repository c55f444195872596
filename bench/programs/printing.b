# Heavy printing.
for row in 0..600000 {
  echo 'row ${row}: ${row % 7 == 0 ? 'rest' : 'work'}'
  if row % 4 == 0 print(row * 3, 'so far\n')
}
