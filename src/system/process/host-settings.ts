import type { Host, Permission } from '../../vm/host';

/** The part of a host that another thread or process can be given. A stream without a descriptor is the embedder's. */
export interface HostSettings extends Pick<
  Host,
  'args' | 'root' | 'interactive' | 'jit' | 'compat' | 'ownsProcess' | 'rigging'
> {
  readonly permissions: readonly Permission[];
  readonly descriptors: Readonly<Record<'stdin' | 'stdout' | 'stderr', number | undefined>>;
}

export function settingsOf(host: Host): HostSettings {
  const { args, root, interactive, jit, compat, ownsProcess, rigging, permissions, stdin, stdout, stderr } = host;
  const descriptors = { stdin: stdin.fd, stdout: stdout.fd, stderr: stderr.fd };
  return { args, root, interactive, jit, compat, ownsProcess, rigging, permissions: [...permissions], descriptors };
}
