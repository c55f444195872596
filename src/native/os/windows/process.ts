import { resolve } from 'node:path';
import { addressIn, type Pointer } from '../../koffi';
import type { OwnProcess } from '../interface';
import { closeHandle, handleOf, kernel, kernel32, terminate, THIS_PROCESS, waitFor, type Handle } from './api';
import { jobAround } from './jobs';

/** That of the C library inside Node. */
const DESCRIPTOR_LIMIT = 8192;
/** Node takes it for Ctrl-C, which a parent may have switched off. */
const CTRL_BREAK_EVENT = 1;
const HANDLER_PATIENCE_MS = 1000;

const setFolder = kernel<[string]>('int SetCurrentDirectoryW(str16)');
const ignoreCtrlC = kernel<[null, number]>('int SetConsoleCtrlHandler(void *, int)');
const getFolder = kernel<[number, Buffer | null]>('uint32 GetCurrentDirectoryW(uint32, void *)');
const cancelTransfers = kernel<[Handle, null]>('int CancelIoEx(intptr_t, void *)');
const createThread = kernel<[null, 0, Pointer, number, 0, null]>(
  'intptr_t CreateThread(void *, size_t, void *, intptr_t, uint32, void *)',
);

// GenerateConsoleCtrlEvent would reach every process on the console, the shell too. So we start the thread that the
// console would start in this one.
function interrupt(): void {
  const thread = createThread(null, 0, addressIn(kernel32(), 'CtrlRoutine'), CTRL_BREAK_EVENT, 0, null);
  waitFor(thread, HANDLER_PATIENCE_MS);
  closeHandle(thread);
  cancelTransfers(handleOf(0), null);
}

export const ownProcess: OwnProcess = {
  changeFolder: (path) => path !== '' && setFolder(resolve(path)) !== 0,
  currentFolder() {
    const name = Buffer.allocUnsafe(2 * getFolder(0, null));
    return name.toString('utf16le', 0, 2 * getFolder(name.length / 2, name));
  },
  descriptorLimit: () => DESCRIPTOR_LIMIT,
  exitAtOnce: (status) => void terminate(THIS_PROCESS, status),
  interrupt,
  // A detached process could not write to the console.
  detachesLeader: false,
  leadGroup() {
    jobAround(THIS_PROCESS, { endsWithHandle: true });
    ignoreCtrlC(null, 1);
  },
  interruptGroup() {
    ignoreCtrlC(null, 0);
    interrupt();
    ignoreCtrlC(null, 1);
  },
  killGroup: (leader) => void process.kill(leader, 'SIGKILL'),
};
