import type { Vm } from '../vm';

export type Scalar = null | boolean | number | string;

/** A value whose insides belong to the library: a file, or a handle to something outside the VM. */
export abstract class NativeObject {
  abstract readonly typeName: 'file' | 'pointer';
  /** Without one, handing the object to a thread or a process raises. */
  declare readonly passport?: Passport;

  /** As `to_string` shows it. */
  abstract describe(): string;
}

/** How the objects of one class travel. Each thread has its own replica, made from the state that another saved. */
export interface Travel<T> {
  /** Asked at each synchronisation. When it has changed, the other replicas `load` it. */
  save(object: T): Scalar[];
  revive(state: readonly Scalar[], vm: Vm): T;
  load?(object: T, state: readonly Scalar[]): void;
  /** True if the state means the same in a child process, as addresses do not; or gives a state that does. */
  readonly leavesProcess?: true | ((object: T) => Scalar[]);
}

const passports = new Map<string, Passport>();

export class Passport {
  private constructor(
    /** The library module whose loading issues it. Empty for the core. */
    readonly module: string,
    readonly name: string,
    readonly travel: Travel<NativeObject>,
  ) {}

  static issue<T extends NativeObject>(module: string, name: string, travel: Travel<T>): Passport {
    const passport = new Passport(module, name, travel as unknown as Travel<NativeObject>);
    passports.set(`${module} ${name}`, passport);
    return passport;
  }

  static find(module: string, name: string): Passport | undefined {
    return passports.get(`${module} ${name}`);
  }
}
