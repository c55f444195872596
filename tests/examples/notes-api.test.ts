import { expect, test } from '@jest/globals';
import path from 'node:path';
import { startBladeServer } from '../support/blade-server';
import { ROOT } from '../support/command';
import { scratch } from '../support/scratch';

async function startNotes(cwd: string) {
  const server = await startBladeServer([path.join(ROOT, 'examples/notes-api.b'), '0'], { cwd });
  const ask = async (method: string, target: string, value?: unknown) => {
    const init = { method, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(value) };
    const response = await fetch(server.url + target, init);
    return [response.status, JSON.parse((await response.text()) || 'null')];
  };
  return { ask, stop: server.stop };
}

test('the notes API adds, finds, changes and removes notes, and keeps them over a restart', async () => {
  const folder = scratch();
  const { ask, stop } = await startNotes(folder);
  const [oats, quote] = [
    { id: 1, text: 'buy oats 🌾' },
    { id: 2, text: "it's; DROP TABLE notes" },
  ];
  expect(await ask('POST', '/notes', { text: oats.text })).toEqual([201, oats]);
  expect(await ask('POST', '/notes', { text: quote.text })).toEqual([201, quote]);
  expect(await ask('POST', '/notes', [7])).toEqual([422, { error: 'a note needs a text' }]);
  expect(await ask('GET', '/notes')).toEqual([200, [oats, quote]]);
  expect(await ask('GET', '/notes?q=buy+oats')).toEqual([200, [oats]]);
  expect(await ask('GET', '/notes/2')).toEqual([200, quote]);
  expect(await ask('PUT', '/notes/1', { text: 'buy rye' })).toEqual([200, { id: 1, text: 'buy rye' }]);
  expect(await ask('DELETE', '/notes/2')).toEqual([204, null]);
  expect(await ask('GET', '/notes/2')).toEqual([404, { error: 'no such note' }]);
  expect(await ask('GET', '/')).toEqual([404, { error: 'no such route' }]);
  expect((await stop()).stderr).toBe('');

  const restarted = await startNotes(folder);
  expect(await restarted.ask('GET', '/notes')).toEqual([200, [{ id: 1, text: 'buy rye' }]]);
  await restarted.stop();
});
