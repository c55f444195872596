// A program of any length, to be compiled or edited.

/** Twenty lines, none of them blank. */
const section = (n) => `class Account${n} {
  var entries = []
  Account${n}(owner, limit) {
    self.owner = owner
    self.limit = limit
  }
  add(amount, note) {
    if amount > self.limit raise Exception('\${amount} is too much for \${self.owner}')
    self.entries.append({amount, note, at: ${n}})
  }
}
# Sums the entries that pass the test.
def total${n}(account, test) {
  var sum = 0
  for entry in account.entries {
    if !test(entry) continue
    sum += entry.amount * (1 + entry.at % 3)
  }
  return sum
}
`;

export const longProgram = (lines) => Array.from({ length: lines / 20 }, (_, n) => section(n)).join('');
