// Reading keys without showing them. A pipe or a file is read in the same way, with no terminal to set.

import { checkLength } from '../../vm/limits';
import type { Vm } from '../../vm/vm';
import { textWidth } from '../../system/terminal/columns';
import { StandardInput } from '../../system/streams/standard-input';
import { TerminalControl, type KeyMode } from '../../system/terminal/control';

const BACKSPACES = ['\x7f', '\b'];

/** Empty at the end of input. */
function readKey(input: StandardInput, mode: KeyMode | undefined): string {
  for (;;) {
    const key = input.readCharacters(1);
    const signal = mode?.signalOf(key);
    if (signal === undefined) return key;
    mode?.send(signal);
  }
}

export function readKeys(vm: Vm, count: number): string {
  const input = vm.service(StandardInput);
  if (!input.isTerminal) return input.readCharacters(count);
  return vm.service(TerminalControl).withKeys((mode) => {
    let keys = '';
    for (let left = count, key; left > 0 && (key = readKey(input, mode)) !== ''; left--) keys += key;
    return keys;
  });
}

export function readSecret(vm: Vm, prompt: string, mask: string): string {
  const input = vm.service(StandardInput);
  const { stdout } = vm.host;
  const erasure = '\b \b'.repeat(textWidth(mask));
  return vm.service(TerminalControl).withKeys((mode) => {
    // Only now that the echo is off is anyone invited to type.
    stdout.write(prompt);
    const [erase, kill, end] = (['VERASE', 'VKILL', 'VEOF'] as const).map((role) => mode?.usual.character(role));
    const typed: string[] = [];
    for (;;) {
      const key = readKey(input, mode);
      if (key === '\r' && !mode) input.skipLineFeed();
      if (['', '\n', '\r', end].includes(key)) return typed.join('');
      if (key === kill || key === erase || BACKSPACES.includes(key)) {
        stdout.write(erasure.repeat(typed.splice(key === kill ? 0 : -1).length));
      } else {
        checkLength('list', typed.push(key));
        stdout.write(mask);
      }
    }
  });
}
