// Temporary files, views of them, and named mutexes.

import fs from 'node:fs';
import { nodeError } from '../../failures';
import type { Pointer } from '../../koffi';
import { temporaryPath } from '../../temporary-path';
import type { SharedMemory } from '../interface';
import { ACCESS, closeHandle, createFile, descriptorFor, errorName, handleOf, INVALID_HANDLE } from './api';
import { kernel, WAIT, waitFor, type Handle } from './api';

const APPEND_ONLY = 0x4;
const CREATE_NEW = 1;
/** The first keeps it in memory for as long as there is room. */
const [TEMPORARY, DELETE_ON_CLOSE] = [0x100, 0x400_0000];
const FSCTL_SET_SPARSE = 0x9_00c4;
const [PAGE_READWRITE, PAGE_EXECUTE_READWRITE] = [0x4, 0x40];
const [MAP_WRITE, MAP_EXECUTE] = [0x2, 0x20];

const control = kernel<[Handle, number, null, 0, null, 0, Uint32Array, null]>(
  'int DeviceIoControl(intptr_t, uint32, void *, uint32, void *, uint32, void *, void *)',
);
const createMapping = kernel<[Handle, null, number, high: number, low: number, null]>(
  'intptr_t CreateFileMappingW(intptr_t, void *, uint32, uint32, uint32, void *)',
);
const mapView = kernel<[Handle, number, high: number, low: number, size: number], Pointer | null>(
  'void *MapViewOfFile(intptr_t, uint32, uint32, uint32, size_t)',
);
const unmapView = kernel<[Pointer]>('int UnmapViewOfFile(void *)');
const createMutex = kernel<[null, 0, string]>('intptr_t CreateMutexW(void *, int, str16)');
const releaseMutex = kernel<[Handle]>('int ReleaseMutex(intptr_t)');

const halves = (value: number): [high: number, low: number] => [Math.floor(value / 2 ** 32), value >>> 0];

export const memory: SharedMemory = {
  createFile(use) {
    // Reading at a position moves the place where the next write goes, unless every write is an append.
    const access = ACCESS.READ | (use === 'log' ? APPEND_ONLY : ACCESS.WRITE | ACCESS.EXECUTE);
    const file = createFile(temporaryPath(), access, CREATE_NEW, TEMPORARY | DELETE_ON_CLOSE);
    if (file === INVALID_HANDLE) throw nodeError(errorName());
    // FAT has no holes.
    const isFit = use === 'log' || control(file, FSCTL_SET_SPARSE, null, 0, null, 0, new Uint32Array(1), null) !== 0;
    const fd = isFit ? descriptorFor(file) : -1;
    if (fd >= 0) return fd;
    closeHandle(file);
    throw nodeError(isFit ? 'EMFILE' : 'ENOTSUP');
  },
  map(fd, offset, size, isExecutable) {
    const protection = isExecutable ? PAGE_EXECUTE_READWRITE : PAGE_READWRITE;
    const mapping = createMapping(handleOf(fd), null, protection, ...halves(offset + size), null);
    if (mapping === 0) return undefined;
    const view = mapView(mapping, MAP_WRITE | (isExecutable ? MAP_EXECUTE : 0), ...halves(offset), size);
    closeHandle(mapping);
    return view ?? undefined;
  },
  unmap: (address) => void unmapView(address),
  openLock({ fd, offset }) {
    const { dev, ino } = fs.fstatSync(fd, { bigint: true });
    const mutex = createMutex(null, 0, `blade-ts ${dev} ${ino} ${offset}`);
    return mutex === 0 ? undefined : BigInt(mutex);
  },
  closeLock: (mutex) => void closeHandle(Number(mutex)),
  tryLock({ handle }) {
    const outcome = waitFor(Number(handle), 0);
    return outcome === WAIT.SIGNALLED || outcome === WAIT.ABANDONED;
  },
  unlock({ handle }) {
    // It counts how often its holder has taken it.
    while (releaseMutex(Number(handle)) !== 0);
  },
};
