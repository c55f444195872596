// The licences of the packages that the bundles contain. They ask to travel with their code.

import fs from 'node:fs';
import path from 'node:path';

export const LICENCES_FILE = 'THIRD-PARTY-LICENSES.txt';

/** `inputs` are the bundled files, relative to `root`. */
export function licencesOf(root, inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort().map((relative) => path.resolve(root, relative))) {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
    const text = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trimEnd()).join('\n\n');
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  return Array.from(packagesByText, ([text, packages]) => `${packages.join('\n')}\n\n${text}\n`).join(
    `\n${'-'.repeat(80)}\n\n`,
  );
}
