function frequencies(text) {
  const counts = new Map();
  for (const letter of text) counts.set(letter, (counts.get(letter) ?? 0) + 1);
  return counts;
}

function weigh(counts) {
  let weight = 0;
  for (const [letter, count] of counts) weight += letter.codePointAt(0) * count;
  return weight;
}

const sentence = 'sphinx of black quartz, judge my vow! '.repeat(4);
let total = 0;
for (let round = 0; round < 40000; round++) {
  const counts = frequencies(sentence);
  for (let again = 0; again < 3; again++) total += weigh(counts);
}
console.log(String(total));
