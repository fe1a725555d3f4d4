import { readdirSync, renameSync, rmdirSync, rmSync, statfsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { AnalysisError, InputError, type Warn } from '../errors.js';
import { isPartialFile, writeFailure } from '../formats/atomic-write.js';
import { makeFolder } from '../formats/make-folder.js';
import { type Holder, Lock } from './lock.js';
import type { Response } from './response/response.js';
import { listSegments, type SegmentFile, segmentPath } from './response/segment-files.js';
import { writeResponse } from './response/write.js';

/** A system in a folder called `systems` writes to `responses` beside that folder, and any other beside itself. */
export function defaultOutputFolder(systemPath: string): string {
  const folder = dirname(systemPath);
  return basename(resolve(folder)) === 'systems' ? join(folder, '..', 'responses') : folder;
}

/** The files of one system's name in a folder, which no other run can touch while this is open. */
export class OutputFolder {
  private constructor(
    readonly path: string,
    private readonly name: string,
    private readonly lock: Lock,
    private readonly isNew: boolean,
  ) {}

  /** Taking the lock also shows, before any work is done, that the folder can be written. */
  static async open(path: string, name: string, warn: Warn, signal?: AbortSignal): Promise<OutputFolder> {
    const onWait = ({ host, pid }: Holder, seconds: number): void =>
      warn(`${path} is locked by process ${pid} on ${host}. Waiting up to ${seconds} s to see if it still runs.`);
    try {
      const isNew = makeFolder(path);
      const lock = await Lock.acquire(join(path, `.${name}.lock`), { signal, onWait });
      if (lock instanceof Lock) return new OutputFolder(path, name, lock, isNew);
      throw new InputError(
        `${path}: another run of ${name} is writing here (process ${lock.pid} on ${lock.host}). ` +
          'Wait for it or stop it, or choose another folder with --out.',
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') throw new InputError(`${path}: no folder can be written here. Choose another with --out.`);
      if (code !== 'EEXIST') throw writeFailure(segmentPath(path, name, 1), error);
      throw new InputError(`${path}: this is a file, and the results need a folder. Choose another with --out.`);
    }
  }

  segments(): SegmentFile[] {
    return listSegments(this.path, this.name);
  }

  /** The space free once the given segments are gone; Infinity where the file system does not say. */
  freeBytes(without: readonly SegmentFile[]): number {
    try {
      const { bavail, bsize, blocks } = statfsSync(this.path);
      return blocks > 0 ? without.reduce((sum, { path }) => sum + statSync(path).size, bavail * bsize) : Infinity;
    } catch {
      return Infinity;
    }
  }

  /** Removes the given segments, and whatever a killed run left half written. */
  clear(segments: readonly SegmentFile[]): void {
    const partial = readdirSync(this.path).filter((file) => this.ownsPartial(file));
    // The last goes first, so that a kill in between leaves no gap.
    const paths = [...partial.map((file) => join(this.path, file)), ...segments.map(({ path }) => path).reverse()];
    for (const path of paths) this.change(path, () => rmSync(path, { force: true }));
  }

  /** Keeps a damaged segment under a name that is no longer a segment's. */
  setAside({ path }: SegmentFile): void {
    this.change(path, () => renameSync(path, `${path}.damaged`));
  }

  write(response: Response): string {
    const path = segmentPath(this.path, this.name, response.segment);
    this.change(path, () => writeResponse(path, response));
    return path;
  }

  close(): void {
    this.lock.release();
    if (!this.isNew) return;
    try {
      rmdirSync(this.path);
    } catch {
      // It holds results. Only a folder made for a run that wrote nothing goes again.
    }
  }

  private change(path: string, action: () => void): void {
    if (!this.lock.held) {
      throw new AnalysisError(
        `${this.path}: this run's lock is gone, so the folder was removed or another run has taken it over. ` +
          `${basename(path)} was not written.`,
      );
    }
    try {
      action();
    } catch (error) {
      throw writeFailure(path, error);
    }
  }

  private ownsPartial(file: string): boolean {
    const prefix = `.${this.name}-`;
    return isPartialFile(file) && file.startsWith(prefix) && /^\d+-resp\.nc\./.test(file.slice(prefix.length));
  }
}
