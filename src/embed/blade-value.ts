/** A Blade instance, class, module, range or file. The host can only keep it and hand it back. */
export class BladeValue {
  /** What `typeof` says of it in Blade. */
  readonly type: string;

  /** @internal */
  constructor(type: string) {
    this.type = type;
  }
}
