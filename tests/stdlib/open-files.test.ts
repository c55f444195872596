import { describe, expect, test } from '@jest/globals';
import { BLADE, execute, NODE } from '../support/command';
import { scratch } from '../support/scratch';

async function printed(descriptors: number, code: string, env = {}) {
  const limited = ['-c', `ulimit -n ${descriptors} && exec "$@"`, 'sh', NODE, BLADE, 'main.b'];
  const { stdout, stderr } = await execute('sh', limited, { cwd: scratch({ 'main.b': `import os\n${code}` }), env });
  return (stdout + stderr).trimEnd();
}

const opening = (count: number) => `var others = to_list(0..${count}).map(@(n) => file('other\${n}', 'w'))`;
const LOSING = `for n in 0..5000 file('main.b').exists()`;

describe.each([
  ['kept', opening(700)],
  ['lost', LOSING],
])('while many other files are %s', (_, crowd) => {
  test.concurrent.each([
    ['renamed', "os.rename('log', 'old'); file('log', 'w').write('fresh')"],
    ['deleted', "file('log').delete(); file('log', 'w').write('fresh')"],
    ['replaced by a command', "os.exec('printf fresh > new; mv new log')"],
  ])('an open file that is %s stays the same file', async (_, change) => {
    const code = `var log = file('log', 'w+')
      log.puts('one ')
      ${crowd}
      ${change}
      ${LOSING}
      log.puts('two')
      log.seek(0, 0)
      echo [log.read(), file('log').read()]`;
    expect(await printed(1024, code)).toBe('[one two, fresh]');
  });
});

test.concurrent('a file that workers share stays the same file among hundreds of others', async () => {
  const code = `import thread
    var log = file('log', 'w')
    ${opening(600)}
    thread.start(@{ log.puts('one '); for f in others f.puts('x') }).await()
    os.rename('log', 'old')
    file('log', 'w').write('fresh')
    thread.start(@{ log.puts('two'); log.close() }).await()
    echo [file('old').read(), file('log').read()]`;
  expect(await printed(1024, code, { BLADE_THREADS: 'workers' })).toBe('[one two, fresh]');
});

test.concurrent('what was written to a file that the program lost is kept', async () => {
  const code = `for n in 0..1000 file('f\${n}', 'w').puts('text')
    echo to_list(0..500).map(@(n) => file('f\${n}').read()).unique()`;
  expect(await printed(256, code)).toBe('[text]');
});

test.concurrent('more files can be open than the system allows', async () => {
  const code = `${opening(1000)}
    for word in ['a', 'b'] { for f in others f.puts(word) }
    os.create_dir('elsewhere'); os.change_dir('elsewhere')
    for f in others { f.puts('c'); f.close() }
    echo others.map(@(f) => file('../' + f.path()).read()).unique()`;
  expect(await printed(256, code)).toBe('[abc]');
});

test.concurrent('then one that is replaced raises, and the new file is not touched', async () => {
  const code = `var log = file('log', 'w')
    ${opening(1000)}
    os.sleep(0.05)
    os.exec('rm log; printf fresh > log')
    catch { log.write('two') } as error
    echo [error.message, file('log').read()]`;
  expect(await printed(256, code)).toBe(
    '[log was renamed or replaced while more files were open than the system allows, fresh]',
  );
});
