/** A value whose insides belong to the library: a file, or a handle to something outside the VM. */
export abstract class NativeObject {
  abstract readonly typeName: 'file' | 'pointer';

  /** As `to_string` shows it. */
  abstract describe(): string;
}
