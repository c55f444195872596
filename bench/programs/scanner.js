function words(text) {
  const found = [];
  let word = '';
  for (let i = 0; i < text.length; i++) {
    const letter = text[i];
    if (letter !== ' ' && letter !== ',') {
      word += letter;
    } else if (word) {
      found.push(word.toUpperCase());
      word = '';
    }
  }
  return found;
}

let total = 0;
for (let round = 0; round < 60000; round++) {
  total += words(
    `round ${round % 100}, a café on the quay sold ninety small plum tarts, then closed for the night `,
  ).join('-').length;
}
console.log(String(total));
