import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { blade, BLADE, execute, NODE, ROOT, script, start } from '../support/command';
import { scratch } from '../support/scratch';

const run = (code: string) => script(`import thread\nimport os\n${code}`);

async function printed(code: string) {
  const { stdout, stderr, status } = await run(code);
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  return stdout.trimEnd();
}

/** Both threads start before either writes, and write before either ends. */
const racing = (setup: string, first: string, second = first) => `
  ${setup}
  def race(_, write, mine, other) {
    file(mine, 'w').write('.')
    while !file(other).exists() {}
    write()
  }
  thread.await_all(thread.start(race, [@{ ${first} }, 'a', 'b']), thread.start(race, [@{ ${second} }, 'b', 'a']))`;

describe('writes without synchronisation', () => {
  test.concurrent.each([
    ['var tally = 0', 'tally++', "the variable 'tally'"],
    ['def make() { var n = 0; return @{ n++ } }\nvar bump = make()', 'bump()', "the variable 'n'"],
    ['class Account { var sum = 0 }\nvar a = Account()', 'a.sum++', "the field 'sum' of an instance of Account"],
    ['var counts = {x: 0}', 'counts.x++', "the key 'x' of 'counts'"],
    ['var slots = [0, 0]', 'slots[1]++', "item 1 of 'slots'"],
    ['var stack = [1, 2]', 'stack.pop()', "the length of 'stack'"],
    ['var data = bytes(2)', 'data[0] = 1', "item 0 of 'data'"],
  ])('%s, %s is reported once', async (setup, write, place) => {
    const { stderr, status } = await run(racing(setup, write));
    expect(stderr).toMatch(new RegExp(`^Warning: data race on ${place}: .*\\n.*Mutex.*\\n$`));
    expect(status).toBe(0);
  });

  test.concurrent.each([
    ['var x = [0]', "x.append('a')", "x.append('a')", '[0, a, a]'],
    ['var x = [0, 0]', 'x[0] = 1', 'x[1] = 2; x.append(3)', '[1, 2, 3]'],
    ['var x = [1, 2]', 'x.shift()', 'x.append(3)', '[2, 3]'],
    ['var x = {a: 1, b: 2}', "x.remove('a')", 'x.c = 3', '{b: 2, c: 3}'],
    ['var x = bytes(2)', 'x[0] = 1', 'x[1] = 2; x.append(3)', '(1 2 3)'],
    ['var x = false', 'x = true', 'x = true', 'true'],
  ])('%s keeps both %s and %s', async (setup, first, second, result) => {
    expect(await printed(`${racing(setup, first, second)}\necho x`)).toBe(result);
  });

  test.concurrent('ten short threads count to ten, or say why not', async () => {
    const { stdout, stderr } = await run(`
      var tally = 0, all = []
      for i in 0..10 all.append(thread.start(@{ tally += 1 }))
      thread.await_list(all)
      echo tally`);
    expect(stdout + stderr).toMatch(/^10\n$|data race on the variable 'tally'/);
  });

  test.concurrent('two threads write to one file, and no line is lost', async () => {
    const write = "for i in 0..500 { log.puts('line\\n'); log.flush() }";
    const code = `${racing("var log = file('log', 'w'); log.puts('head\\n')", write)}
      log.puts('tail'); log.close()
      var lines = file('log').read().split('\\n')
      echo [lines.length(), lines[0], lines[-1]]`;
    expect(await printed(code)).toBe('[1002, head, tail]');
  });
});

describe('cancel', () => {
  test.concurrent.each([
    'thread.Semaphore(0).acquire()',
    'thread.Channel().receive()',
    'thread.Channel().send(1)',
    'held.lock()',
    'thread.start(@{ os.sleep(60) }).await()',
    'def spin(n) { return n < 1 ? 0 : spin(n - 1) + spin(n - 1) }\nspin(100)',
  ])('stops %s', async (wait) => {
    const code = `
      var held = thread.Mutex(), ready = thread.Semaphore(0), after = false
      held.lock()
      var t = thread.start(@{ ready.release(); catch { ${wait} }; after = true })
      ready.acquire()
      echo [t.cancel(), t.is_alive(), after]`;
    expect(await printed(code)).toBe('[true, false, false]');
  });

  test.concurrent('frees the mutex that the thread held, and keeps its writes', async () => {
    const code = `
      var mutex = thread.Mutex(), ready = thread.Semaphore(0), note
      var t = thread.start(@{ mutex.lock(); note = 'inside'; ready.release(); while true {} })
      ready.acquire()
      t.cancel()
      mutex.lock()
      echo note`;
    expect(await printed(code)).toBe('inside');
  });
});

describe('the life of a thread', () => {
  test.concurrent('outlives the thread that started it', async () => {
    const code = `
      var inner, go = thread.Semaphore(0), note
      thread.start(@{ inner = thread.start(@{ go.acquire(); note = 'alive' }) }).await()
      go.release()
      inner.await()
      echo note`;
    expect(await printed(code)).toBe('alive');
  });

  test.concurrent('workers are reused, and the pool grows when they block', async () => {
    const code = `
      var ids = {}, gate = thread.Channel(), all = []
      for i in 0..50 thread.start(@(t) { ids[t.get_id()] = true }).await()
      echo ids.length() <= 2
      for i in 0..8 all.append(thread.start(@{ gate.receive() }))
      for i in 0..8 gate.send(i)
      thread.await_list(all)`;
    expect(await printed(code)).toBe('true');
  });

  test.concurrent("has the system's id and name, and the stack that it asked for", async () => {
    const code = `
      var t = thread(@(t) {
        t.set_name('näme')
        print(file('/proc/self/task/\${t.get_id()}/comm').read())
        echo file('/proc/self/maps').read().split('\\n').some(@(line) {
          var bounds = line.match('/^(\\w+)-(\\w+) rw/')
          return bounds and abs(to_number('0x' + bounds[2]) - to_number('0x' + bounds[1]) - 301 * (2 ** 20)) < 2 ** 20
        })
      }, 300 * (2 ** 20))
      t.start()
      t.await()`;
    if (process.platform === 'linux') expect(await printed(code)).toBe('näme\ntrue');
  });

  test.concurrent('a worker that runs out of memory wakes those who await it', async () => {
    const cwd = scratch({
      'main.b': `import thread
        thread.start(@{ var all; while true all = [all, {}] }).await()
        thread.start(@{ echo 'the next one runs' }).await()`,
    });
    const { stdout, stderr } = await execute(NODE, ['--max-old-space-size=64', BLADE, 'main.b'], { cwd });
    expect([stdout, stderr]).toEqual(['the next one runs\n', expect.stringContaining('A thread has died')]);
  });

  test.concurrent('os.exit ends a main thread that is busy, with its output written', async () => {
    const code =
      "thread.start(@{ while !file('go').exists() {}\nos.exit(9) })\necho 'busy'\nfile('go', 'w')\nwhile true {}";
    expect(await run(code)).toEqual({ stdout: 'busy\n', stderr: '', status: 9 });
  });

  test.concurrent('the end of the script does not wait for a thread that is blocked in the system', async () => {
    const code = "import thread\nimport os\nthread.start(@{ file('/dev/stdin').read() })\nos.sleep(0.5)\necho 'end'";
    expect(await start(NODE, [BLADE, '-c', code]).ended).toMatchObject({ stdout: 'end\n', status: 0 });
  });

  test.concurrent('Ctrl-C ends the program', async () => {
    const code = "import thread\nimport os\nthread.start(@{ echo 'up'; os.sleep(0); while true {} }).await()";
    const { child, ended, printed } = start(NODE, [BLADE, '-c', code]);
    await printed('up');
    child.kill('SIGINT');
    expect([130, 'SIGINT']).toContain((await ended).status);
  });
});

describe('what crosses', () => {
  test.concurrent('a list nested 500,000 deep, there and back', async () => {
    const code = `
      var deep = []
      for i in 0..500000 deep = [deep]
      thread.start(@{ var depth = 0; iter var at = deep; at; at = at[0] { depth++ }; deep = [depth, deep] }).await()
      echo deep[0]`;
    expect(await printed(code)).toBe('500000');
  });

  test.concurrent('extensions, bound methods, built-ins and the working folder', async () => {
    const code = `
      class More > list { static total() { return self.reduce(@(a, b) => a + b) } }
      class Loud > Exception { static shout() { return self.message.upper() } }
      var items = [1, 2], add = items.append, biggest = max
      os.create_dir('inner')
      thread.start(@{ add(biggest(3, 4)); echo [items.total(), Exception('x').shout()]; os.change_dir('inner') }).await()
      echo [items, os.base_name(os.cwd())]`;
    expect(await printed(code)).toBe('[7, X]\n[[1, 2, 4], inner]');
  });

  test.concurrent('a module that a thread imports runs once', async () => {
    const cwd = scratch({
      'lib.b': "echo 'loaded'\nvar uses = 0\ndef use() { return uses++ }",
      'main.b': 'import thread\ndef go() { import .lib; echo lib.use() }\nfor i in 0..2 thread.start(go).await()\ngo()',
    });
    expect(await blade(['main.b'], { cwd })).toEqual({ stdout: 'loaded\n1\n2\n3\n', stderr: '', status: 0 });
  });

  test.concurrent('many messages, of which both sides keep a few and change them later', async () => {
    const code = `
      var channel = thread.Channel(8), sent = []
      var t = thread.start(@{
        var kept = [], message
        while (message = channel.receive()) != nil if message.id % 1000 == 0 kept.append(message)
        for message in kept message.seen.append(true)
      })
      for i in 0..5000 {
        var message = {id: i, seen: []}
        if i % 500 == 0 sent.append(message)
        channel.send(message)
      }
      channel.close()
      t.await()
      echo sent.map(@(message) => message.seen.length())`;
    expect(await printed(code)).toBe('[1, 0, 1, 0, 1, 0, 1, 0, 1, 0]');
  });
});

describe('embedded', () => {
  async function host(code: string) {
    const cwd = scratch();
    fs.writeFileSync(path.join(cwd, 'host.js'), `const { Blade } = require(${JSON.stringify(ROOT)});\n${code}`);
    const { stdout, stderr, status } = await execute(NODE, ['host.js'], { cwd });
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
    return stdout.trimEnd();
  }

  test.concurrent("threads and children print through the host's callback, and have its permissions", async () => {
    const printedByHost = await host(`
      let text = '';
      const blade = new Blade({ allow: ['threads', 'process'], stdout: (piece) => (text += piece) });
      blade.run(\`import thread; import process
        def probe(_) { catch { file('x') } as e; echo e.type }
        echo 1; thread.start(probe).await(); echo 2; process(probe).await(); echo 3\`);
      blade.close();
      console.log(JSON.stringify(text));`);
    expect(printedByHost).toBe(JSON.stringify('1\nAccessError\n2\nAccessError\n3\n'));
  });

  test.concurrent('a host function cannot cross, and the error names it', async () => {
    const printedByHost = await host(`
      const blade = new Blade({ allow: ['threads'] });
      blade.set('rate', () => 2);
      for (const _ of [1, 2]) try { blade.run('import thread; thread.start(@{ rate() })') } catch (error) { console.log(error.message) }`);
    const message = "<function rate(native)> in the variable 'rate' cannot be handed to another thread";
    expect(printedByHost).toBe(`${message}\n${message}`);
  });

  test.concurrent(
    "a thread's os.exit ends the script but not the host, and a thread ends at the time limit",
    async () => {
      const printedByHost = await host(`
      const blade = new Blade({ allow: ['threads'], timeLimitMs: 3000 });
      const attempt = (code) => { try { return blade.run(code) } catch (error) { return [error.type, error.status] } };
      console.log(attempt('import thread; import os; thread.start(@{ os.exit(4) }).await()'));
      attempt('var t = thread.start(@{ while true {} })');
      const timer = setInterval(() => attempt('t.is_alive()') || (clearInterval(timer), console.log('ended')), 50);`);
      expect(printedByHost).toBe("[ 'Exit', 4 ]\nended");
    },
  );
});
