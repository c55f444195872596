// Prints the milliseconds from importing the engine that is named to its first result.

import { ENGINES } from './engines.mjs';

const { load, sum } = ENGINES[process.argv[2]];
const start = performance.now();
const instance = await (await load())();
if (instance.run(sum) !== 2) throw new Error('a wrong result');
console.log(performance.now() - start);
