class Heap {
  #items = [];

  size() {
    return this.#items.length;
  }

  push(item) {
    this.#items.push(item);
    let at = this.size() - 1;
    while (at > 0 && this.#precedes(at, Math.floor((at - 1) / 2))) at = this.#swap(at, Math.floor((at - 1) / 2));
  }

  pop() {
    this.#swap(0, this.size() - 1);
    const least = this.#items.pop();
    let at = 0;
    while (2 * at + 1 < this.size()) {
      let child = 2 * at + 1;
      if (child + 1 < this.size() && this.#precedes(child + 1, child)) child++;
      if (!this.#precedes(child, at)) break;
      at = this.#swap(at, child);
    }
    return least;
  }

  #precedes(a, b) {
    return this.#items[a] < this.#items[b];
  }

  #swap(a, b) {
    const kept = this.#items[a];
    this.#items[a] = this.#items[b];
    this.#items[b] = kept;
    return b;
  }
}

const heap = new Heap();
let seed = 1,
  total = 0;
for (let round = 0; round < 20; round++) {
  for (let i = 0; i < 40000; i++) {
    seed = (seed * 75 + 74) % 65537;
    heap.push(seed);
  }
  while (heap.size() > 0) total = (total * 3 + heap.pop()) % 1000003;
}
console.log(String(total));
