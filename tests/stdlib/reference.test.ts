import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { referencePages } from '../../scripts/reference';
import { flatten, topic, TOPICS } from '../../src/library/catalog';
import { library } from '../../src/library';
import { ClassSpec, FunctionSpec, ModuleSpec } from '../../src/vm/declare/specs';
import { BUILTIN_TYPES } from '../../src/vm/values/value';
import { execute, NODE, ROOT } from '../support/command';
import { scratch } from '../support/scratch';
import { IS_LINUX, IS_WINDOWS } from '../support/systems';

const FOLDER = path.join(ROOT, 'docs/reference');
const pages = referencePages();

describe('the reference pages are current (npm run docs)', () => {
  test.each([...pages.keys()])('%s', (file) => {
    expect(fs.readFileSync(path.join(FOLDER, file), 'utf8')).toBe(pages.get(file));
  });

  test('and there are no others', () => {
    expect(fs.readdirSync(FOLDER).sort()).toEqual([...pages.keys()].sort());
  });
});

/** Their examples show a Unix's permissions, links or separators. */
const UNIX_EXAMPLES = ['file.symlink', 'file.chmod', 'file.abs_path', 'os.chmod', 'os.join_paths'];
const holdsHere = (name: string) => !IS_WINDOWS || !UNIX_EXAMPLES.includes(name);

// Only on Linux do the tests install libgd.
test.each(TOPICS.filter((name) => IS_LINUX || name !== 'imagine'))(
  'the examples of %s give what they say',
  async (name) => {
    const prelude = library.moduleNames.includes(name) ? `import ${name}\n` : '';
    const examples = flatten(topic(name)!).flatMap((entry) =>
      entry.example && holdsHere(entry.name) ? [[entry.name, ...entry.example]] : [],
    );
    const stdin = JSON.stringify(examples.map(([, code]) => prelude + code));
    const { stdout, stderr } = await execute(NODE, [path.join(ROOT, 'tests/support/run-examples.mjs')], {
      cwd: scratch(),
      stdin,
    });
    expect(stderr).toBe('');
    const results = JSON.parse(stdout);
    expect(examples.map(([label, code], index) => [label, code, results[index]])).toEqual(examples);
    expect(examples).not.toEqual([]);
  },
);

test('a function gives the type that it declares', async () => {
  const functionsIn = (spec) =>
    spec instanceof ClassSpec || spec instanceof ModuleSpec
      ? [...(spec.members ?? spec.methods).values()].flatMap(functionsIn)
      : spec instanceof FunctionSpec && spec.gives
        ? [spec]
        : [];
  const modules = [library.globals, ...library.moduleNames.map((name) => library.module(name))];
  const specs = [...modules, ...BUILTIN_TYPES.flatMap((type) => [...library.methodsOf(type).values()])].flatMap(
    functionsIn,
  );
  expect(
    specs
      .map(({ gives }) => gives)
      .filter((gives) => !BUILTIN_TYPES.includes(gives) && !ClassSpec.find(...gives.split('.'))),
  ).toEqual([]);
  const endsInItsCall = ({ name, example }) => new RegExp(`\\b${name}\\(([^()]|\\([^()]*\\))*\\)$`).test(example?.[0]);
  const shown = specs.filter(endsInItsCall);
  const programs = shown.map(({ path: [module], example: [code] }) => {
    const prelude = library.moduleNames.includes(module) ? `import ${module}\n` : '';
    return prelude + code.replace(/(?:'[^']*'|[^;\n'])*$/, 'typeof($&)');
  });
  const stdin = JSON.stringify(programs);
  const { stdout } = await execute(NODE, [path.join(ROOT, 'tests/support/run-examples.mjs')], {
    cwd: scratch(),
    stdin,
  });
  const given = JSON.parse(stdout).map((type, index) => [programs[index], type.replace('dictionary', 'dict')]);
  expect(given).toEqual(shown.map(({ gives }, index) => [programs[index], gives.split('.').at(-1)]));
  expect(shown.length).toBeGreaterThan(40);
});
