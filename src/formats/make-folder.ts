import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeFailure } from './atomic-write.js';

/**
 * Makes a folder and any that lead to it, and says whether it is new. It throws the system's own errors. Node's
 * `recursive` option never returns where a file system answers ENOENT within a folder that exists, as /proc does.
 */
export function makeFolder(path: string): boolean {
  const parent = dirname(path);
  if (parent !== path && !existsSync(parent)) makeFolder(parent);
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (isFolder(path)) return false;
    throw error;
  }
}

/** Makes the folder in which a file is about to be written. A failure names that file. */
export function makeFolderFor(file: string): void {
  try {
    makeFolder(dirname(file));
  } catch (error) {
    throw writeFailure(file, error);
  }
}

/** False too for a path that cannot be reached, of which its reader or writer says what is wrong. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
