// What differs between systems in termios: the layout of its struct, and the numbers behind its names.
// Linux's are from glibc's <bits/termios*.h>, which x64 and arm64 share; those of macOS from its <sys/termios.h>.

/** The flag words, in the order in which every system's struct begins. */
export const FLAG_WORDS = ['input', 'output', 'control', 'local'] as const;
export type FlagWord = (typeof FLAG_WORDS)[number];

/** The values of BSD and macOS, which are also Blade's on every system. */
// prettier-ignore
export const BSD_FLAGS = {
  input: {
    IGNBRK: 0x1, BRKINT: 0x2, IGNPAR: 0x4, PARMRK: 0x8, INPCK: 0x10, ISTRIP: 0x20, INLCR: 0x40, IGNCR: 0x80,
    ICRNL: 0x100, IXON: 0x200, IXOFF: 0x400, IXANY: 0x800, IUTF8: 0x4000,
  },
  output: { OPOST: 0x1, ONLCR: 0x2 },
  control: {
    CSIZE: 0x300, CS5: 0x0, CS6: 0x100, CS7: 0x200, CS8: 0x300,
    CSTOPB: 0x400, CREAD: 0x800, PARENB: 0x1000, PARODD: 0x2000, HUPCL: 0x4000, CLOCAL: 0x8000,
  },
  local: {
    ECHOE: 0x2, ECHOK: 0x4, ECHO: 0x8, ECHONL: 0x10, ISIG: 0x80, ICANON: 0x100, IEXTEN: 0x400,
    TOSTOP: 0x400000, NOFLSH: 0x80000000,
  },
};

// prettier-ignore
export const BSD_CHARACTERS = {
  VEOF: 0, VEOL: 1, VERASE: 3, VKILL: 5, VINTR: 8, VQUIT: 9, VSUSP: 10, VSTART: 12, VSTOP: 13, VMIN: 16, VTIME: 17,
};

/** The same on every system below. */
export const TIMINGS = { TCSANOW: 0, TCSADRAIN: 1, TCSAFLUSH: 2 };

export type FlagName = { [Word in FlagWord]: keyof (typeof BSD_FLAGS)[Word] }[FlagWord];
export type CharacterName = keyof typeof BSD_CHARACTERS;

export interface TermiosPlatform {
  /** `sizeof (struct termios)` */
  readonly size: number;
  /** `sizeof (tcflag_t)`, which is also that of `speed_t`. */
  readonly wordSize: 4 | 8;
  /** The offset of `c_cc`. */
  readonly charactersAt: number;
  readonly flags: typeof BSD_FLAGS;
  readonly characters: typeof BSD_CHARACTERS;
  /** `_POSIX_VDISABLE` */
  readonly disabledCharacter: number;
  readonly TIOCGWINSZ: number;
}

// prettier-ignore
const LINUX: TermiosPlatform = {
  size: 60,
  wordSize: 4,
  charactersAt: 17,
  flags: {
    input: {
      IGNBRK: 0o1, BRKINT: 0o2, IGNPAR: 0o4, PARMRK: 0o10, INPCK: 0o20, ISTRIP: 0o40, INLCR: 0o100, IGNCR: 0o200,
      ICRNL: 0o400, IXON: 0o2000, IXOFF: 0o10000, IXANY: 0o4000, IUTF8: 0o40000,
    },
    output: { OPOST: 0o1, ONLCR: 0o4 },
    control: {
      CSIZE: 0o60, CS5: 0o0, CS6: 0o20, CS7: 0o40, CS8: 0o60,
      CSTOPB: 0o100, CREAD: 0o200, PARENB: 0o400, PARODD: 0o1000, HUPCL: 0o2000, CLOCAL: 0o4000,
    },
    local: {
      ECHOE: 0o20, ECHOK: 0o40, ECHO: 0o10, ECHONL: 0o100, ISIG: 0o1, ICANON: 0o2, IEXTEN: 0o100000,
      TOSTOP: 0o400, NOFLSH: 0o200,
    },
  },
  characters: {
    VEOF: 4, VEOL: 11, VERASE: 2, VKILL: 3, VINTR: 0, VQUIT: 1, VSUSP: 10, VSTART: 8, VSTOP: 9, VMIN: 6, VTIME: 5,
  },
  disabledCharacter: 0,
  TIOCGWINSZ: 0x5413,
};

const MACOS: TermiosPlatform = {
  size: 72,
  wordSize: 8,
  charactersAt: 32,
  flags: BSD_FLAGS,
  characters: BSD_CHARACTERS,
  disabledCharacter: 0xff,
  TIOCGWINSZ: 0x40087468,
};

/** By `process.platform` and `process.arch`. All of them are little-endian. */
export const PLATFORMS: Readonly<Record<string, TermiosPlatform | undefined>> = {
  'linux x64': LINUX,
  'linux arm64': LINUX,
  'darwin x64': MACOS,
  'darwin arm64': MACOS,
};

const POSIX_SPEEDS = [0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400];
// prettier-ignore
const HIGH_SPEEDS = [
  57600, 115200, 230400, 460800, 500000, 576000, 921600, 1000000, 1152000, 1500000, 2000000, 2500000, 3000000,
  3500000, 4000000,
];
const B57600 = 0o10001;

/** From bits per second to the `Bnnn` constant, for the C libraries of Linux in which the two differ. */
export const LINUX_SPEED_CODES: ReadonlyMap<number, number> = new Map([
  ...POSIX_SPEEDS.map((speed, code) => [speed, code] as const),
  ...HIGH_SPEEDS.map((speed, index) => [speed, B57600 + index] as const),
]);
