// A terminal's settings and size, through the C library. Callers use names and BSD's values, whatever the system.

import { constants } from 'node:os';
import { Fault } from '../vm/errors';
import { bind, koffi, lazy, libc } from './koffi';
import {
  BSD_FLAGS,
  FLAG_WORDS,
  LINUX_SPEED_CODES,
  PLATFORMS,
  TIMINGS,
  type CharacterName,
  type FlagName,
  type FlagWord,
} from './termios-platforms';

export type Direction = 'input' | 'output';

type GetSpeed = (termios: Buffer) => number;
type SetSpeed = (termios: Buffer, speed: number) => number;
type Ioctl = (fd: number, request: number, type: 'void *', size: Uint16Array) => number;

const POLLIN = 1;

const termios = lazy(() => {
  const system = `${process.platform} ${process.arch}`;
  const platform = PLATFORMS[system];
  if (platform === undefined) throw new Fault('NotImplementedError', `terminals cannot be controlled on ${system}`);
  const speedType = `uint${platform.wordSize * 8}_t`;
  const speedAccess = (letter: string): { get: GetSpeed; set: SetSpeed } => ({
    get: bind<GetSpeed>(libc(), `${speedType} cfget${letter}speed(void *)`),
    set: bind<SetSpeed>(libc(), `int cfset${letter}speed(void *, ${speedType})`),
  });
  const speeds = { input: speedAccess('i'), output: speedAccess('o') };
  return {
    ...platform,
    speeds,
    /** macOS, and glibc from 2.42, take a speed as it is. The others refuse 9600, which is none of their codes. */
    usesSpeedCodes: speeds.output.set(Buffer.alloc(platform.size), 9600) !== 0,
    tcgetattr: bind<(fd: number, termios: Buffer) => number>(libc(), 'int tcgetattr(int, void *)'),
    tcsetattr: bind<(fd: number, when: number, termios: Buffer) => number>(libc(), 'int tcsetattr(int, int, void *)'),
    // Declared variadic, since arm64 macOS passes such arguments differently.
    ioctl: bind<Ioctl>(libc(), 'int ioctl(int, unsigned long, ...)'),
    poll: bind<(fds: Int32Array, count: number, ms: number) => number>(libc(), 'int poll(void *, unsigned long, int)'),
  };
});

/** False where koffi is missing or the system is unknown. Everything else here then raises, saying which. */
export const hasTermios = lazy(() => {
  try {
    termios();
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
});

/** Each flag of the word, as BSD's bits and this system's. */
function flagPairs(word: FlagWord): [bsd: number, own: number][] {
  const own: Readonly<Record<string, number>> = termios().flags[word];
  return Object.entries(BSD_FLAGS[word]).map(([name, bits]) => [bits, own[name]]);
}

function locate(name: FlagName): [word: FlagWord, bits: number] {
  const word = FLAG_WORDS.find((candidate) => name in BSD_FLAGS[candidate]) ?? 'local';
  const bits: Readonly<Record<string, number>> = BSD_FLAGS[word];
  return [word, bits[name]];
}

function hasAll(flags: number, bits: number): boolean {
  return (~flags & bits) === 0;
}

/** A `struct termios`. Changing one does nothing until it is applied. */
export class TerminalSettings {
  private constructor(private readonly struct: Buffer) {}

  /** `undefined` if the descriptor is not a terminal. */
  static of(fd: number): TerminalSettings | undefined {
    const { size, tcgetattr } = termios();
    const struct = Buffer.alloc(size);
    return tcgetattr(fd, struct) === 0 ? new TerminalSettings(struct) : undefined;
  }

  /** True if the terminal took any of it. */
  applyTo(fd: number, when = TIMINGS.TCSANOW): boolean {
    while (termios().tcsetattr(fd, when, this.struct) !== 0) {
      if (koffi().errno() !== constants.errno.EINTR) return false;
    }
    return true;
  }

  copy(): TerminalSettings {
    return new TerminalSettings(Buffer.from(this.struct));
  }

  /** Only the flags that Blade names. */
  flags(word: FlagWord): number {
    const flags = this.struct.readUInt32LE(this.offsetOf(word));
    return flagPairs(word).reduce((all, [bsd, own]) => (hasAll(flags, own) ? all | bsd : all), 0) >>> 0;
  }

  /** What Blade has no name for stays as it is. On Linux that includes the speed. */
  setFlags(word: FlagWord, wanted: number): void {
    const pairs = flagPairs(word);
    const unnamed = pairs.reduce((all, [, own]) => all & ~own, this.struct.readUInt32LE(this.offsetOf(word)));
    const flags = pairs.reduce((all, [bsd, own]) => (hasAll(wanted, bsd) ? all | own : all), unnamed);
    this.struct.writeUInt32LE(flags >>> 0, this.offsetOf(word));
  }

  has(name: FlagName): boolean {
    const [word, bits] = locate(name);
    return hasAll(this.flags(word), bits);
  }

  turnOn(...names: FlagName[]): this {
    for (const [word, bits] of names.map(locate)) this.setFlags(word, this.flags(word) | bits);
    return this;
  }

  turnOff(...names: FlagName[]): this {
    for (const [word, bits] of names.map(locate)) this.setFlags(word, this.flags(word) & ~bits);
    return this;
  }

  /** `undefined` if no key has that role. */
  character(name: CharacterName): string | undefined {
    const { charactersAt, characters, disabledCharacter } = termios();
    const code = this.struct[charactersAt + characters[name]];
    return code === disabledCharacter ? undefined : String.fromCharCode(code);
  }

  /** Makes a read wait for one byte, however long that takes, and not for a whole line. */
  readBytewise(): this {
    const { charactersAt, characters } = termios();
    this.struct[charactersAt + characters.VMIN] = 1;
    this.struct[charactersAt + characters.VTIME] = 0;
    return this.turnOff('ICANON');
  }

  /** In bits per second. */
  speed(direction: Direction): number {
    const { speeds, usesSpeedCodes } = termios();
    const stored = speeds[direction].get(this.struct);
    return usesSpeedCodes ? ([...LINUX_SPEED_CODES].find(([, code]) => code === stored)?.[0] ?? stored) : stored;
  }

  /** False if the system has no such speed. */
  setSpeed(direction: Direction, speed: number): boolean {
    const { speeds, usesSpeedCodes } = termios();
    if (speed === this.speed(direction)) return true;
    const stored = usesSpeedCodes ? LINUX_SPEED_CODES.get(speed) : speed;
    return stored !== undefined && stored === stored >>> 0 && speeds[direction].set(this.struct, stored) === 0;
  }

  private offsetOf(word: FlagWord): number {
    return FLAG_WORDS.indexOf(word) * termios().wordSize;
  }
}

export interface WindowSize {
  readonly columns: number;
  readonly rows: number;
}

/** Zeros if the terminal does not know. */
export function windowSize(fd: number): WindowSize {
  const { ioctl, TIOCGWINSZ } = termios();
  const winsize = new Uint16Array(4);
  ioctl(fd, TIOCGWINSZ, 'void *', winsize);
  return { rows: winsize[0], columns: winsize[1] };
}

/** Whether a read would return at once, if only with the end of input or an error. A signal cuts the wait short. */
export function becomesReadable(fd: number, withinMs: number): boolean {
  const pollfd = Int32Array.of(fd, POLLIN);
  return termios().poll(pollfd, 1, withinMs) > 0;
}
