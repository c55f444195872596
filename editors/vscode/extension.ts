// The extension only starts the command. All that it offers comes from there.

import {
  debug,
  DebugAdapterExecutable,
  workspace,
  type DebugConfiguration,
  type Disposable,
  type ExtensionContext,
} from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

const LANGUAGE = 'blade';

interface Launch {
  readonly command: string;
  readonly args: string[];
  readonly options?: { readonly env: Record<string, string> };
}

function bladeWith(flag: string): Launch {
  const command = workspace.getConfiguration(LANGUAGE).get('command', 'blade');
  if (command.endsWith('.js')) return { command: 'node', args: [command, flag] };
  if (process.platform !== 'win32') return { command, args: [flag] };
  // npm installs a batch file, which needs the shell; and the shell would look in the open folder first.
  const env = { ...process.env, NoDefaultCurrentDirectoryInExePath: '1' };
  return { command: 'cmd.exe', args: ['/d', '/c', command, flag], options: { env } };
}

/** Without a launch.json, F5 debugs the open file. */
const OPEN_FILE: DebugConfiguration = {
  type: LANGUAGE,
  request: 'launch',
  name: 'Debug this file',
  program: '${file}',
};

function offerDebugger(): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(LANGUAGE, {
      resolveDebugConfiguration: (folder, given) =>
        given.type ? given : { ...given, ...OPEN_FILE, cwd: folder?.uri.fsPath },
    }),
    debug.registerDebugAdapterDescriptorFactory(LANGUAGE, {
      createDebugAdapterDescriptor() {
        const { command, args, options } = bladeWith('--debug');
        return new DebugAdapterExecutable(command, args, options);
      },
    }),
  ];
}

let client: LanguageClient | undefined;

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const fileEvents = workspace.createFileSystemWatcher('**/*.b');
  const start = async (): Promise<void> => {
    await deactivate();
    const options = { documentSelector: [{ language: LANGUAGE }], synchronize: { fileEvents } };
    client = new LanguageClient(LANGUAGE, 'Blade', bladeWith('--lsp'), options);
    // The client has shown the failure itself.
    await client.start().catch(() => undefined);
  };
  subscriptions.push(
    fileEvents,
    ...offerDebugger(),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('blade.command') && start()),
  );
  await start();
}
