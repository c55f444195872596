// The programs that have a twin in Lua, beside Lua 5.4 and LuaJIT (`apt install lua5.4 luajit`).

import fs from 'node:fs';
import { BLADE, measure, printTable, ROOT } from '../harness.mjs';

const FOLDER = `${ROOT}bench/programs`;

export default function lua({ runs }) {
  const names = fs.readdirSync(FOLDER).flatMap((file) => (file.endsWith('.lua') ? [file.slice(0, -4)] : []));
  const rows = names.map((name) => {
    const ours = measure([...BLADE, `${FOLDER}/${name}.b`], { runs });
    const theirs = ['lua5.4', 'luajit'].map((command) => measure([command, `${FOLDER}/${name}.lua`], { runs }));
    if (theirs.some(({ stdout }) => stdout !== ours.stdout)) throw new Error(`${name}.lua prints another result`);
    return [name, ours.seconds, ...theirs.map(({ seconds }) => seconds)];
  });
  printTable(['program', 'ours s', 'Lua 5.4 s', 'LuaJIT s'], rows);
}
