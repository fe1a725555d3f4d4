import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../errors.js';
import { unreadableFile } from './text.js';

/** A file that is read a piece at a time. */
export class BinaryFile {
  readonly size: number;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      // Without the second flag, opening a pipe would wait for a writer.
      this.descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch (error) {
      throw unreadableFile(path, error);
    }
    const status = fstatSync(this.descriptor);
    this.size = status.size;
    if (status.isFile()) return;
    this.close();
    throw new InputError(`${path}: this is ${status.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file.`);
  }

  /** Fills `into` from the given offset. */
  read(offset: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; ) {
      const count = readSync(this.descriptor, into, done, Math.min(into.length - done, 2 ** 30), offset + done);
      if (count === 0) throw new InputError(`${this.path}: the file is truncated. Copy or write it again.`);
      done += count;
    }
  }

  /** The first bytes: all of them, if the file is shorter than `length`. */
  head(length: number): Buffer {
    const bytes = Buffer.alloc(Math.min(length, this.size));
    this.read(0, bytes);
    return bytes;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** The first bytes of a file, by which its format is told. */
export function readHead(path: string, length: number): Buffer {
  const file = new BinaryFile(path);
  try {
    return file.head(length);
  } finally {
    file.close();
  }
}
