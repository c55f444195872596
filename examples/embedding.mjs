// A shop whose sellers write their own pricing rules in Blade. Run it with `node examples/embedding.mjs`.

import { Blade, BladeError } from 'blade-ts';

const RULES = {
  'bulk discount': `
    import shop
    def price(order) {
      var net = order.count * order.unit_price * (order.count >= 10 ? 0.75 : 1)
      return net + shop.shipping(order.country)
    }`,
  misspelt: `
    def price(order) { return order.count * order.unit_prise }`,
  nosy: `
    def price(order) { return file('rivals.csv').read() }`,
  endless: `
    def price(order) { while true {} }`,
};
const ORDER = { count: 12, unit_price: 5, country: 'NG' };
const SHIPPING = { NG: 7, GH: 9 };

function explain(error) {
  if (!(error instanceof BladeError)) throw error;
  const place = error.line === undefined ? '' : ` on line ${error.line}`;
  return `${error.type}${place}: ${error.message}${error.hint ? ` (${error.hint})` : ''}`;
}

// An instance is cheap, so each rule has its own. It reaches the shop module and nothing else.
for (const [name, source] of Object.entries(RULES)) {
  const blade = new Blade({ timeLimitMs: 500 });
  blade.defineModule('shop', { shipping: (country) => SHIPPING[country] });
  try {
    blade.run(source, { file: `${name}.b` });
    console.log(`${name}: ${blade.call('price', ORDER)}`);
  } catch (error) {
    console.log(`${name}: ${explain(error)}`);
  }
}

// In a child process a rule can wait for an async function, and cannot exhaust the shop's memory.
const apart = await Blade.spawn({ memoryLimitMb: 32 });
await apart.defineModule('shop', {
  shipping: (country) => new Promise((resolve) => setTimeout(resolve, 10, SHIPPING[country])),
});
await apart.run(RULES['bulk discount']);
console.log(`spawned: ${await apart.call('price', ORDER)}`);
console.log(`greedy: ${await apart.run('var all = []\nwhile true all.append([0] * 100000)').catch(explain)}`);
await apart.close();
