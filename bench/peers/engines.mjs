// Three embeddable languages behind one face, each used as its own manual shows.
// `load` imports the package, and gives a function that opens an instance, with a time limit if it is given one.

const ENTRY = new URL('../../dist/index.mjs', import.meta.url);

export const ENGINES = {
  'blade-ts': {
    sum: '1 + 1',
    program: `def add(a, b) { return a + b }
      def fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
      def adding(times) { var sum = 0; iter var i = 0; i < times; i++ { sum = host_add(sum, 1) } }`,
    async load() {
      const { Blade } = await import(ENTRY);
      return (timeLimitMs) => {
        const blade = new Blade({ timeLimitMs });
        return {
          run: (code) => blade.run(code),
          define: (name, call) => blade.set(name, call),
          functionOf: (name) => blade.get(name),
          close: () => blade.close(),
        };
      };
    },
  },

  'quickjs-emscripten': {
    sum: '1 + 1',
    program: `function add(a, b) { return a + b }
      function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
      function adding(times) { let sum = 0; for (let i = 0; i < times; i++) sum = host_add(sum, 1) }`,
    async load() {
      const { getQuickJS, shouldInterruptAfterDeadline } = await import('quickjs-emscripten');
      const quickJs = await getQuickJS();
      return (timeLimitMs) => {
        const context = quickJs.newContext();
        const held = [];
        const valueOf = (result) => context.unwrapResult(result).consume(context.dump);
        const call = (callee, numbers) => {
          if (timeLimitMs) context.runtime.setInterruptHandler(shouldInterruptAfterDeadline(Date.now() + timeLimitMs));
          const args = numbers.map((number) => context.newNumber(number));
          const result = valueOf(context.callFunction(callee, context.undefined, args));
          for (const arg of args) arg.dispose();
          return result;
        };
        return {
          run: (code) => valueOf(context.evalCode(code)),
          define: (name, host) =>
            context
              .newFunction(name, (...args) => context.newNumber(host(...args.map((arg) => context.getNumber(arg)))))
              .consume((made) => context.setProp(context.global, name, made)),
          functionOf(name) {
            const callee = context.getProp(context.global, name);
            held.push(callee);
            return (...numbers) => call(callee, numbers);
          },
          close: () => [...held, context].forEach((handle) => handle.dispose()),
        };
      };
    },
  },

  wasmoon: {
    sum: 'return 1 + 1',
    program: `function add(a, b) return a + b end
      function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
      function adding(times) local sum = 0 for i = 1, times do sum = host_add(sum, 1) end end`,
    async load() {
      const factory = new (await import('wasmoon')).LuaFactory();
      return async (functionTimeout) => {
        const lua = await factory.createEngine({ functionTimeout });
        return {
          run: (code) => lua.doStringSync(code),
          define: (name, call) => lua.global.set(name, call),
          functionOf: (name) => lua.global.get(name),
          close: () => lua.global.close(),
        };
      };
    },
  },
};
