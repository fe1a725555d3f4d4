import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Warn } from '../errors.js';
import { isPartialFile, writeFailure } from '../formats/atomic-write.js';
import { isFolder, makeFolder } from '../formats/make-folder.js';
import { type Holder, Lock } from '../simulation/lock.js';
import { listSegments } from '../simulation/response/segment-files.js';
import { POINTS_FOLDER, removeResult } from './point-result.js';
import { holdsSweep, readSweep, SWEEP_FILE } from './study.js';
import { SUMMARY_FILE } from './summary.js';

/** Makes the folder, and keeps every other sweep out of it until the lock is released. */
export async function lockFolder(folder: string, warn: Warn): Promise<Lock> {
  const onWait = ({ host }: Holder, seconds: number): void =>
    warn(`a sweep on ${host} has locked ${folder}. It gets ${seconds} s to show that it still runs.`);
  if (existsSync(folder) && !isFolder(folder)) {
    throw new InputError(`${folder}: this is a file, and a sweep needs a folder. Choose another with --out.`);
  }
  let lock: Lock | Holder;
  try {
    makeFolder(folder);
    lock = await Lock.acquire(join(folder, `.${SWEEP_FILE}.lock`), { onWait });
  } catch (error) {
    throw writeFailure(join(folder, SWEEP_FILE), error);
  }
  if (lock instanceof Lock) return lock;
  throw new InputError(
    `${folder}: another sweep is at work here (process ${lock.pid} on ${lock.host}). ` +
      'Wait for it or stop it, or choose another folder with --out.',
  );
}

/** Refuses a folder in which a new sweep would replace something. One that never got to run a point is no loss. */
export function checkVacant(folder: string): void {
  const hasPoints = pointFolders(folder).length > 0;
  if (holdsSweep(folder)) {
    readSweep(folder);
    if (!hasPoints) return;
    throw new InputError(
      `${folder}: an earlier sweep is in the way. ` +
        'Add --force to replace it or --resume to go on with it, or choose another folder with --out.',
    );
  }
  if (!hasPoints && !existsSync(join(folder, SUMMARY_FILE))) return;
  throw new InputError(
    `${join(folder, hasPoints ? POINTS_FOLDER : SUMMARY_FILE)}: this is in the way, and no ${SWEEP_FILE} says what ` +
      'made it. Add --force to replace it, or choose another folder with --out.',
  );
}

/** Removes an earlier sweep's results, and none of the files that the user has put among them. */
export function clearResults(folder: string): void {
  try {
    rmSync(join(folder, SUMMARY_FILE), { force: true });
    for (const point of pointFolders(folder)) {
      removeResult(point);
      for (const { path } of listSegments(point)) rmSync(path);
      for (const name of readdirSync(point).filter(isLeftOver)) rmSync(join(point, name));
      if (readdirSync(point).length === 0) rmdirSync(point);
    }
  } catch (error) {
    throw writeFailure((error as NodeJS.ErrnoException).path ?? folder, error);
  }
}

function isLeftOver(name: string): boolean {
  return isPartialFile(name) || /^\..+\.lock$|-resp\.nc\.damaged$/.test(name);
}

function pointFolders(folder: string): string[] {
  const points = join(folder, POINTS_FOLDER);
  const names = isFolder(points) ? readdirSync(points).filter((name) => /^\d{4,}$/.test(name)) : [];
  return names.map((name) => join(points, name)).filter(isFolder);
}
