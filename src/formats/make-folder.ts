import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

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
    if (existsSync(path) && statSync(path).isDirectory()) return false;
    throw error;
  }
}
