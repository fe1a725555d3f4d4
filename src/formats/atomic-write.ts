import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { AnalysisError, InputError } from '../errors.js';

/** Appends bytes or UTF-8 text to the file being written. */
export type Append = (piece: Uint8Array | string) => void;

const FILE_IN_PATH = 'a part of its path is a file, not a folder. Choose another path.';

/** Faults in the path that the user gave, which are refusals. */
const BAD_PATHS: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist. Make the folder, or choose another.',
  ENOTDIR: FILE_IN_PATH,
  // From making a folder where a file has its name.
  EEXIST: FILE_IN_PATH,
  EISDIR: 'it is a folder. Give a file name.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  EACCES: 'you may not write in its folder. Choose another folder, or change the permissions.',
  EPERM: 'you may not write there, or another program has it open. Choose another path.',
  EROFS: 'its folder is read-only. Choose another folder.',
};

/** Faults of the disk, which cut the work short. */
const DISK_FAULTS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, or choose another folder.',
  EDQUOT: 'your disk quota is used up. Free some space, or choose another folder.',
  EFBIG: 'it is larger than this file system allows.',
};

/** What to throw for an error that the system raised while `path` was being written. Others pass through. */
export function writeFailure(path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  if (code in BAD_PATHS) return new InputError(`${path}: cannot be written: ${BAD_PATHS[code]}`);
  return new AnalysisError(`${path}: cannot be written: ${DISK_FAULTS[code] ?? message}`);
}

/** Whether a name in a folder is a file left half written by a process that was killed. */
export function isPartialFile(name: string): boolean {
  return /^\..*\.partial$/.test(name);
}

/** Writes a file so that, whenever the process dies, the path holds either what it held before or all of the content. */
export function writeAtomically(path: string, content: Uint8Array | string | ((append: Append) => void)): void {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  const partial = join(dirname(path), `.${basename(path).slice(0, 60)}.${unique}.partial`);
  let opened = false;
  try {
    const descriptor = openSync(partial, 'wx');
    opened = true;
    try {
      if (typeof content === 'function') content((piece) => writeWhole(descriptor, piece));
      else writeWhole(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, path);
  } catch (error) {
    if (opened) rmSync(partial, { force: true });
    throw writeFailure(path, error);
  }
}

function writeWhole(descriptor: number, piece: Uint8Array | string): void {
  const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30));
  }
}
