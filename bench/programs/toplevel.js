let state = 2463534242,
  inside = 0;
for (let i = 0; i < 8000000; i++) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  const x = (state & 65535) / 65536,
    y = (state >>> 16) / 65536;
  if (x * x + y * y < 1) inside++;
}
console.log(String(inside));
