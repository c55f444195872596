// Libraries that are compiled here, to show what a loaded one is bound to.

import { describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ON_WORKERS, script, type Options } from '../support/command';
import { scratch } from '../support/scratch';

/** Gives the path of the library. */
function compiled(source: string, ...flags: string[]) {
  const cwd = scratch({ 'lib.cc': source });
  execFileSync('c++', ['-shared', '-fPIC', '-o', 'lib.so', 'lib.cc', ...flags], { cwd });
  return path.join(cwd, 'lib.so');
}

async function printed(code: string, options?: Options) {
  const { stdout, stderr, status } = await script(`import clib { * }\nimport os\n${code}`, options);
  expect([stderr, status]).toEqual(['', 0]);
  return stdout.trim();
}

/** Calls `int run()`. */
const running = (library: string) => `load('${library}').define('run', int)()`;

describe('a library', () => {
  test.each(['zlibVersion', 'OpenSSL_version_num', 'uv_version', 'BrotliDecoderVersion'])(
    "calls its own dependency's %s, not Node's",
    async (name) => {
      const dependency = compiled(`extern "C" int ${name}() { return 42; }`);
      const library = compiled(`extern "C" { int ${name}(); int run() { return ${name}(); } }`, dependency);
      expect(await printed(`echo ${running(library)}`)).toBe('42');
    },
  );

  test('is bound likewise by a thread, and after other libraries', async () => {
    const libraries = [1, 2, 3].map((n) =>
      compiled(`extern "C" { int crc32() { return ${n}; } int run() { return crc32(); } }`),
    );
    const code = `import thread\nthread.start(@(t) { echo [${libraries.map(running).join()}] }).await()`;
    expect(await printed(code, { env: ON_WORKERS })).toBe('[1, 2, 3]');
  });

  test("shares the process's environment, streams and exceptions", async () => {
    const library = compiled(`#include <cstdio>
      #include <cstring>
      #include <iostream>
      #include <stdexcept>
      #include <string>
      extern char **environ;
      extern "C" int run() {
        for (char **entry = environ; *entry; entry++) if (!strncmp(*entry, "LATE=", 5)) std::cout << *entry << std::endl;
        try { std::stoi("x"); } catch (const std::invalid_argument &) { fputs("caught\\n", stdout); }
        return 7;
      }`);
    expect(await printed(`os.set_env('LATE', 'yes')\necho ${running(library)}`)).toBe('LATE=yes\ncaught\n7');
  });

  test('that lacks a dependency is refused by its name', async () => {
    const dependency = compiled('extern "C" int gone() { return 1; }', '-Wl,-soname,libgone.so');
    const library = compiled('extern "C" { int gone(); int run() { return gone(); } }', dependency);
    expect(await printed(`catch { load('${library}') } as e\necho e.message`)).toMatch(/^libgone\.so: cannot open/);
  });

  test('gives way to one in LD_PRELOAD', async () => {
    const dependency = compiled('extern "C" int answer() { return 1; }');
    const library = compiled('extern "C" { int answer(); int run() { return answer(); } }', dependency);
    const env = { LD_PRELOAD: compiled('extern "C" int answer() { return 2; }') };
    expect(await printed(`echo ${running(library)}`, { env })).toBe('2');
  });
});

test('a C function has the 8 MB of stack of a C program, in a thread and under a callback too', async () => {
  const library = compiled(`static int descend(int depth) {
      volatile char frame[1024] = {1};
      return depth == 0 ? 0 : descend(depth - 1) + frame[0];
    }
    extern "C" int run() { return descend(8192); }`);
  const code = `import thread
    def deep() { return ${running(library)} }
    echo [deep(), function_handle(create_callback(deep, int), int)()]
    thread.start(@(t) { echo deep() }).await()`;
  expect(await printed(code, { env: ON_WORKERS })).toBe('[8192, 8192]\n8192');
});
